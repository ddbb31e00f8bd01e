core_tests += {
  'link/devices': [core_robot, test_robot],
  'link/faults': [test_robot],
  'link/protocol': [test_robot],
  'link/stations': [test_robot],
}
