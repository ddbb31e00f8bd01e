core_tests += {
  'tiles/web-tiles': [core_tiles],
}
