test_support = declare_dependency(
  link_with: static_library(
    'test-support',
    files(
      'fields.c',
      'files.c',
      'judge.c',
      'sites.c',
    ),
    dependencies: core_model,
  ),
  dependencies: core_model,
)
