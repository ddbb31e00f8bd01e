core_model_needs = [core_geo]
core_model = declare_dependency(
  link_with: static_library(
    'model',
    files(
      'bounds.c',
      'driving.c',
      'event.c',
      'example.c',
      'mission.c',
      'notebook.c',
      'parameter.c',
      'plan.c',
      'readings.c',
      'rig.c',
      'run.c',
      'sample.c',
      'site-check.c',
      'site-edit.c',
      'site.c',
      'survey.c',
    ),
    dependencies: core_model_needs,
    c_pch: core_pch,
  ),
  dependencies: core_model_needs,
)
