core_tests += {
  'formats/plan-file': [core_formats],
}
