core_tests += {
  'model/mission': [core_model],
}
