ui_driver = declare_dependency(
  link_with: static_library(
    'ui-driver',
    files('driver.c', 'screen.c'),
    dependencies: [test_support, desktop],
  ),
  dependencies: [test_support, desktop],
)

# Each starts an X server of its own.
ui_tests = [
  'base-maps',
  'driving',
  'editing',
  'files',
  'library',
  'planning',
  'reviewing',
  'vehicles',
]

foreach name : ui_tests
  test(
    'ui/' + name,
    executable('ui-' + name, 'test-@0@.c'.format(name), dependencies: [ui_driver, test_robot, test_rover, tile_server]),
    env: test_environment,
    depends: [towline, towline_robot],
    priority: 'ui/' + name in slowest_tests ? 1 : 0,
    protocol: 'tap',
    suite: 'ui',
    timeout: 600,
  )
endforeach
