core_tests += {
  'tiles/download': [tile_server],
  'tiles/maps': [core_tiles],
  'tiles/web-tiles': [tile_server],
}
