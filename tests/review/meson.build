core_tests += {
  'review/coverage': [core_review],
  'review/trail': [core_review],
}
