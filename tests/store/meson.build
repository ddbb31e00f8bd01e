core_tests += {
  'store/library': [core_store],
}
