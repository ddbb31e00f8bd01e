test_support = declare_dependency(
  link_with: static_library(
    'test-support',
    files(
      'fields.c',
      'files.c',
      'images.c',
      'judge.c',
      'plans.c',
      'sites.c',
      'surveys.c',
    ),
    dependencies: core_review,
  ),
  dependencies: core_review,
)

tile_server = declare_dependency(
  link_with: static_library('tile-server', files('tile-server.c'), dependencies: core_tiles),
  dependencies: core_tiles,
)

test_robot = declare_dependency(
  link_with: static_library(
    'test-robot',
    files('receiver.c', 'relay.c', 'robot.c'),
    dependencies: [core_link, test_support],
  ),
  dependencies: core_link,
)

test_rover = declare_dependency(
  link_with: static_library(
    'test-rover',
    files('rover/lists.c', 'rover/motion.c', 'rover/rover.c', 'rover/socket.c'),
    dependencies: core_formats,
  ),
  dependencies: core_formats,
)
executable('test-rover', 'rover/main.c', dependencies: test_rover)

test_range = declare_dependency(
  link_with: static_library(
    'test-range',
    files('rover/radio.c', 'rover/range.c'),
    dependencies: [core_link, test_rover, test_support],
  ),
  dependencies: [core_link, test_rover],
)

test_wired_rig = declare_dependency(
  link_with: static_library(
    'test-wired-rig',
    files('cable.c', 'wired-rig.c'),
    dependencies: [test_robot, test_rover],
  ),
  dependencies: [test_robot, test_rover],
)
