core_tests += {
  'cli/files': [core_formats],
}
