core_robot_needs = [
  core_link,
  dependency('gnutls', include_type: 'system'),
  dependency('libjpeg', include_type: 'system'),
]
core_robot = declare_dependency(
  link_with: static_library(
    'robot',
    files(
      'gga-sender.c',
      'jpeg.c',
      'logbook.c',
      'onboard-commands.c',
      'onboard.c',
      'pilot.c',
      'server/camera-stream.c',
      'server/control.c',
      'server/data.c',
      'server/identity.c',
      'server/server.c',
      'sim/flags.c',
      'sim/ground.c',
      'sim/simulator.c',
      'sim/trial.c',
      'sim/view.c',
      'v4l2.c',
    ),
    dependencies: core_robot_needs,
    c_pch: core_pch,
  ),
  dependencies: core_robot_needs,
)
