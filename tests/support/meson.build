test_support = declare_dependency(
  link_with: static_library(
    'test-support',
    files(
      'fields.c',
      'files.c',
      'judge.c',
      'plans.c',
      'sites.c',
    ),
    dependencies: core_plan,
  ),
  dependencies: core_plan,
)
