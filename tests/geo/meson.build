core_tests += {
  'geo/coordinate': [core_geo],
}
