core_tests += {
  'geo/coordinate': [core_geo],
  'geo/dubins': [core_geo],
  'geo/edge-tree': [core_geo],
  'geo/frame': [core_geo],
  'geo/path': [core_geo],
  'geo/region': [core_geo],
  'geo/shards': [core_geo],
}
