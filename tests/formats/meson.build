core_tests += {
  'formats/autopilot': [core_formats],
  'formats/bundle': [core_formats],
  'formats/corners': [core_formats],
  'formats/export': [core_formats],
  'formats/gis': [core_formats, sqlite],
  'formats/plan-file': [core_formats],
  'formats/shapes': [core_formats],
  'formats/survey-files': [core_formats, core_report],
  'formats/survey-tables': [core_formats],
}
