cli_dependencies = [core_motion]
cli_sources = files(
  'main.c',
)
