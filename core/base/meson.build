core_base_needs = [gio, math, declare_dependency(include_directories: root_include)]
core_base = declare_dependency(
  link_with: static_library(
    'base',
    files(
      'console.c',
      'error.c',
      'heap.c',
      'index.c',
      'number.c',
      'pages.c',
      'parallel.c',
      'quantile.c',
    ),
    dependencies: core_base_needs,
  ),
  dependencies: core_base_needs,
)
