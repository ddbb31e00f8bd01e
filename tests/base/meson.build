core_tests += {
  'base/number': [core_base],
}
