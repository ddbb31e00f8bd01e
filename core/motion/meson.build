core_motion_needs = [core_model]
core_motion = declare_dependency(
  link_with: static_library(
    'motion',
    files(
      'speed.c',
      'sweep.c',
      'track.c',
    ),
    dependencies: core_motion_needs,
  ),
  dependencies: core_motion_needs,
)
