core_tiles_needs = [core_base, soup]
core_tiles = declare_dependency(
  link_with: static_library(
    'tiles',
    files(
      'tile-cache.c',
      'tile-source.c',
      'web-tiles.c',
    ),
    dependencies: core_tiles_needs,
  ),
  dependencies: core_tiles_needs,
)
