core_tiles_needs = [core_formats, soup, sqlite]
core_tiles = declare_dependency(
  link_with: static_library(
    'tiles',
    files(
      'download.c',
      'image-tiles.c',
      'image.c',
      'map-choices.c',
      'map-store.c',
      'mbtiles-writer.c',
      'mbtiles.c',
      'picture.c',
      'pyramid.c',
      'tile-cache.c',
      'tile-grid.c',
      'tile-source.c',
      'web-source.c',
      'web-tiles.c',
    ),
    dependencies: core_tiles_needs,
    c_pch: core_pch,
  ),
  dependencies: core_tiles_needs,
)
