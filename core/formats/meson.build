core_formats_needs = [core_motion, json_glib]
core_formats = declare_dependency(
  link_with: static_library(
    'formats',
    files(
      'crs.c',
      'export.c',
      'file.c',
      'geojson-read.c',
      'geojson-write.c',
      'import-site.c',
      'import.c',
      'json.c',
      'mission-json.c',
      'plan-json.c',
      'reader.c',
      'roles.c',
      'text.c',
      'writer.c',
    ),
    dependencies: core_formats_needs,
  ),
  dependencies: core_formats_needs,
)
