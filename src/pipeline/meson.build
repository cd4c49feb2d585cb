sources += files(
  'describe.c',
  'invert.c',
  'life_table.c',
  'quality.c',
  'read.c',
  'simulate.c',
  'summary.c',
)
