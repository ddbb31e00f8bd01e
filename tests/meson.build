test_environment = {
  'TOWLINE_OFFLINE': '1',
  'CANBERRA_DRIVER': 'null',
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'LC_ALL': 'C.UTF-8',
  'NODE_PATH': meson.project_source_root() / 'build-node/node_modules',
  'TOWLINE_CLI': towline_cli.full_path(),
  'TOWLINE_ROBOT': towline_robot.full_path(),
  'TOWLINE_WINDOW': towline.full_path(),
}

test_environment += {
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
    meson.current_source_dir() / 'support/leaks.supp',
  ),
}

# A SoupServer's suppressions need the stack through GLib, which only this unwinder can follow.
slow_unwinder = {'ASAN_OPTIONS': 'fast_unwind_on_malloc=0:malloc_context_size=16'}
with_servers = ['link/devices', 'link/faults', 'link/protocol', 'link/stations']

# These start first, so that none of them is left to run alone at the end.
slowest_tests = ['cli/review', 'link/faults', 'link/stations', 'plan/random', 'ui/driving']

subdir('support')

folder_names = static_library('folder-names', 'support/folder-names.c', dependencies: gio)
when_sanitized = get_option('b_sanitize') == 'none' ? [] : [folder_names]

# Each folder adds its tests here as 'folder/name': [dependencies], for folder/test-name.c.
# They need no display, and run again under the sanitizers.
core_tests = {}
subdir('base')
subdir('cli')
subdir('formats')
subdir('fuzz')
subdir('geo')
subdir('link')
subdir('model')
subdir('motion')
subdir('plan')
subdir('report')
subdir('review')
subdir('robot')
subdir('store')
subdir('tiles')

foreach name, needs : core_tests
  source = name.replace('/', '/test-')
  test(
    name,
    executable(
      name.replace('/', '-'),
      source + '.c',
      dependencies: [test_support, needs],
      link_whole: when_sanitized,
    ),
    env: test_environment + (name.startswith('tiles/') or name in with_servers ? slow_unwinder : {}),
    depends: [towline_cli, towline_robot],
    priority: name in slowest_tests ? 1 : 0,
    protocol: 'tap',
    suite: 'core',
    timeout: 300,
  )
endforeach

subdir('ui')
subdir('bench')
