core_tests += {
  'report/pdf': [core_report],
  'report/products': [core_report],
}
