cli_dependencies = [core_plan, core_formats]
cli_sources = files(
  'cli.c',
  'convert.c',
  'flags.c',
  'info.c',
  'main.c',
  'plan-flags.c',
  'plan.c',
)
