core_tests += {
  'plan/ground': [core_plan],
  'plan/options': [core_plan],
  'plan/order': [core_plan],
  'plan/random': [core_plan],
  'plan/verify': [core_plan],
}
