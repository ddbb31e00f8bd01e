core_tests += {
  'link/cart': [test_robot],
  'link/devices': [core_robot, test_robot],
  'link/faults': [test_robot],
  'link/guidance': [core_link],
  'link/ntrip': [
    core_keyring,
    core_link,
    declare_dependency(sources: files('ntrip/listener.c', 'ntrip/str2str.c')),
  ],
  'link/hardware': [core_robot, test_wired_rig],
  'link/hardware-faults': [core_robot, test_wired_rig],
  'link/ports': [test_wired_rig],
  'link/protocol': [test_robot],
  'link/rover': [test_range, declare_dependency(sources: files('rover/sticks.c'))],
  'link/rover-ports': [test_range],
  'link/rover-transfer': [test_range],
  'link/stations': [test_robot],
}
