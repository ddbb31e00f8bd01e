cli_dependencies = [core_plan, core_formats, core_report, core_robot, core_tiles]
cli_sources = files(
  'cli.c',
  'convert.c',
  'flags.c',
  'info.c',
  'log-flags.c',
  'main.c',
  'plan-flags.c',
  'plan.c',
  'review-flags.c',
  'review.c',
  'simulate.c',
)
