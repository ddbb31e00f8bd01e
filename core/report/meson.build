core_report_needs = [core_formats, core_review]
core_report = declare_dependency(
  link_with: static_library(
    'report',
    files(
      'feature-file.c',
      'gaps-write.c',
      'grid-write.c',
      'job.c',
      'logs-write.c',
      'products.c',
      'projection.c',
      'raster.c',
      'readings-write.c',
      'rows.c',
      'spool.c',
      'targets-write.c',
    ),
    dependencies: core_report_needs,
    c_pch: core_pch,
  ),
  dependencies: core_report_needs,
)
