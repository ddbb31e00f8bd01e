core_tests += {
  'cli/files': [core_formats],
  'cli/plan': [core_formats],
  'cli/review': [core_robot],
  'cli/simulate': [core_formats],
}
