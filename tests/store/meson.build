core_tests += {
  'store/library': [core_store],
  'store/reviews': [core_store],
  'store/runs': [core_store],
}
