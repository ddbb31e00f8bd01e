project(
  'towline', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'app.towline.Towline'
cc = meson.get_compiler('c')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Towline"',
  '-DGETTEXT_PACKAGE="towline"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    # Fused multiply-adds would make a plan depend on the processor.
    '-ffp-contract=off',
    '-fno-math-errno',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

configure_file(
  output: 'config.h',
  configuration: {
    'TL_APP_ID': '"@0@"'.format(app_id),
    'TL_VERSION': '"@0@"'.format(meson.project_version()),
    'TL_LOCALE_DIR': '"@0@"'.format(get_option('prefix') / get_option('localedir')),
  },
)

# ccache saves more than precompiled headers do, and keeps nothing that was made with one.
core_pch = []
ui_pch = []
if not cc.cmd_array()[0].endswith('ccache')
  pch_folder = meson.project_source_root() / 'build-aux/pch'
  core_pch = pch_folder / 'core-pch.h'
  ui_pch = pch_folder / 'ui-pch.h'
  # Where clang-tidy finds them.
  add_project_arguments('-I' + pch_folder, language: 'c')
endif

root_include = include_directories('.')
math = cc.find_library('m')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_glib = dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system')
geos = dependency('geos', version: '>= 3.11', include_type: 'system')
proj = dependency('proj', version: '>= 9.1', include_type: 'system')
gdal = dependency('gdal', version: '>= 3.6', include_type: 'system')
pango = dependency('pangocairo', version: '>= 1.50', include_type: 'system')
sqlite = dependency('sqlite3', version: '>= 3.40', include_type: 'system')
soup = dependency('libsoup-3.0', version: '>= 3.2', include_type: 'system')

subdir('core')

# The programs are declared here so that they land at the top of the build folder.
subdir('app/cli')
towline_cli = executable('towline-cli', cli_sources, dependencies: cli_dependencies, install: true)

subdir('app/robot')
towline_robot = executable('towline-robot', robot_sources, dependencies: core_robot, install: true)

subdir('data')

subdir('resources')
subdir('ui')
subdir('app/desktop')
towline = executable('towline', desktop_sources, dependencies: desktop, install: true)

subdir('tests')
