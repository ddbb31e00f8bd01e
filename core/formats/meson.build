# GDAL is compiled against here, and loaded by name when it is first needed.
gdal_library = gdal.get_variable('libdir') / 'libgdal.so'
if not import('fs').exists(gdal_library)
  gdal_library = run_command(cc.cmd_array(), '-print-file-name=libgdal.so', check: true).stdout().strip()
endif
gdal_header = run_command(find_program('objdump'), '-p', gdal_library, check: true).stdout()
gdal_soname = gdal_header.split('SONAME')[1].split()[0]

core_formats_needs = [
  core_plan,
  json_glib,
  gdal.partial_dependency(compile_args: true, includes: true),
  dependency('dl'),
]
core_formats = declare_dependency(
  link_with: static_library(
    'formats',
    files(
      'archive.c',
      'autopilot/fence.c',
      'autopilot/qgc-read.c',
      'autopilot/route.c',
      'autopilot/shapes.c',
      'autopilot/waypoints-read.c',
      'autopilot/write.c',
      'bundle.c',
      'crs.c',
      'detect.c',
      'export.c',
      'file.c',
      'gdal-loader.c',
      'geojson/geojson-read.c',
      'geojson/geojson-write.c',
      'geojson/plan-json.c',
      'gis/archive-read.c',
      'gis/files-read.c',
      'gis/ogr-read.c',
      'gis/ogr-write.c',
      'gis/xml-read.c',
      'gis/xml-write.c',
      'import-site.c',
      'import.c',
      'join-lines.c',
      'json.c',
      'mission-json.c',
      'plan-bytes.c',
      'reader-place.c',
      'reader.c',
      'roles.c',
      'route-json.c',
      'staging.c',
      'table/cells.c',
      'table/corners-group.c',
      'table/corners-read.c',
      'table/csv-write.c',
      'table/find-position.c',
      'table/layout.c',
      'table/names.c',
      'table/position.c',
      'table/table.c',
      'table/track-write.c',
      'text.c',
      'writer.c',
    ),
    c_args: '-DTL_GDAL_SONAME="@0@"'.format(gdal_soname),
    dependencies: core_formats_needs,
    c_pch: core_pch,
  ),
  dependencies: core_formats_needs,
)
