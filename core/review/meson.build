core_review_needs = [core_plan]
core_review = declare_dependency(
  link_with: static_library(
    'review',
    files(
      'done.c',
      'grid.c',
      'palette.c',
      'trail.c',
    ),
    dependencies: core_review_needs,
  ),
  dependencies: core_review_needs,
)
