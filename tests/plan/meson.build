core_tests += {
  'plan/random': [core_plan],
}
