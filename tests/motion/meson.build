core_tests += {
  'motion/gains': [],
  'motion/motion': [core_motion],
}
