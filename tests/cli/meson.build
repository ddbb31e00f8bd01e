core_tests += {
  'cli/files': [core_formats],
  'cli/plan': [core_formats],
}
