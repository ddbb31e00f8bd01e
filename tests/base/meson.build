core_tests += {
  'base/containers': [core_base],
  'base/number': [core_base],
  'base/parallel': [core_base],
}
