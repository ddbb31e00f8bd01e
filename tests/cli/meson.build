core_tests += {
  'cli/files': [core_formats],
  'cli/plan': [core_formats],
  'cli/simulate': [core_formats],
}
