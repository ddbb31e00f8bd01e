core_tests += {
  'motion/motion': [core_motion],
}
