core_motion_needs = [core_model]
core_motion = declare_dependency(
  link_with: static_library(
    'motion',
    files(
      'gains.c',
      'kinematics.c',
      'reference.c',
      'speed.c',
      'sweep.c',
      'track.c',
      'tracker.c',
      'walls.c',
    ),
    dependencies: core_motion_needs,
    c_pch: core_pch,
  ),
  dependencies: core_motion_needs,
)
