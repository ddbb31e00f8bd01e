core_tests += {
  'formats/autopilot': [core_formats],
  'formats/bundle': [core_formats],
  'formats/corners': [core_formats],
  'formats/export': [core_formats],
  'formats/gis': [core_formats, sqlite],
  'formats/mavlink': [
    core_formats,
    core_store,
    declare_dependency(sources: files('mavlink/log.c', 'mavlink/peer.c', 'mavlink/telemetry.c')),
  ],
  'formats/plan-file': [core_formats],
  'formats/shapes': [core_formats],
  'formats/survey-files': [core_formats, core_report],
  'formats/survey-tables': [core_formats],
}
