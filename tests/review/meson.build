core_tests += {
  'review/trail': [core_review],
}
