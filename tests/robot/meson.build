core_tests += {
  'robot/pilot': [core_robot],
  'robot/trial': [core_robot],
}
