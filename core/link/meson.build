core_link_needs = [core_formats, core_store, soup]
core_link = declare_dependency(
  link_with: static_library(
    'link',
    files(
      'dead-man.c',
      'known-robots.c',
      'link.c',
      'local-robot.c',
      'native/asker.c',
      'native/camera-feed.c',
      'native/messages-control.c',
      'native/messages-runs.c',
      'native/messages.c',
      'native/native-link.c',
      'native/pairing.c',
      'native/recorder.c',
      'native/uploader.c',
      'native/wire.c',
      'nmea.c',
      'port.c',
      'readiness.c',
      'status.c',
    ),
    dependencies: core_link_needs,
    c_pch: core_pch,
  ),
  dependencies: core_link_needs,
)
