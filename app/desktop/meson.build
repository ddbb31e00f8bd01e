# Apart from main.c, so that tests can run the same application in their own process.
desktop = declare_dependency(
  link_with: static_library('desktop', files('application.c'), dependencies: ui),
  dependencies: ui,
)
desktop_sources = files('main.c')
