core_tests += {
  'review/coverage': [core_review],
  'review/signal': [core_review],
  'review/trail': [core_review],
}
