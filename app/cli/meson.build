cli_dependencies = [core_formats]
cli_sources = files(
  'cli.c',
  'convert.c',
  'flags.c',
  'info.c',
  'main.c',
)
