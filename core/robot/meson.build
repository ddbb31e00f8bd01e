core_robot_needs = [core_plan, dependency('libjpeg')]
core_robot = declare_dependency(
  link_with: static_library(
    'robot',
    files(
      'jpeg.c',
      'pilot.c',
      'sim/flags.c',
      'sim/ground.c',
      'sim/simulator.c',
      'sim/trial.c',
      'sim/view.c',
    ),
    dependencies: core_robot_needs,
  ),
  dependencies: core_robot_needs,
)
