core_geo_needs = [core_base, geos, proj]
core_geo = declare_dependency(
  link_with: static_library(
    'geo',
    files(
      'convex.c',
      'coordinate.c',
      'dubins.c',
      'edge-tree.c',
      'edge.c',
      'fit.c',
      'frame.c',
      'path.c',
      'polygon.c',
      'region.c',
      'seams.c',
      'shards.c',
      'trapezoids.c',
      'utm.c',
    ),
    dependencies: core_geo_needs,
    c_pch: core_pch,
  ),
  dependencies: core_geo_needs,
)
