sources += files(
  'describe.c',
  'equilibrium.c',
  'invert.c',
  'life_table.c',
  'models.c',
  'quality.c',
  'read.c',
  'simulate.c',
  'summary.c',
)
