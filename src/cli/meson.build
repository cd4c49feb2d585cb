command_sources = files(
  'arguments.c',
  'import.c',
  'invert.c',
  'life_table.c',
  'main.c',
  'messages.c',
  'outputs.c',
  'report.c',
  'simulate.c',
  'summary.c',
)
