core_store_needs = [core_formats, sqlite]
core_store = declare_dependency(
  link_with: static_library(
    'store',
    files(
      'database.c',
      'library-missions.c',
      'library-rigs.c',
      'library.c',
      'nearness.c',
      'notebook-merge.c',
      'notebooks.c',
      'own-runs.c',
      'review-files.c',
      'reviews.c',
      'run-files.c',
      'runs-parts.c',
      'runs.c',
      'schema.c',
      'survey-blocks.c',
      'surveys.c',
    ),
    dependencies: core_store_needs,
    c_pch: core_pch,
  ),
  dependencies: core_store_needs,
)
