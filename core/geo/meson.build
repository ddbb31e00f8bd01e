core_geo_needs = [core_base, geos, proj]
core_geo = declare_dependency(
  link_with: static_library(
    'geo',
    files(
      'coordinate.c',
      'dubins.c',
      'frame.c',
      'path.c',
      'polygon.c',
      'region.c',
      'utm.c',
    ),
    dependencies: core_geo_needs,
  ),
  dependencies: core_geo_needs,
)
