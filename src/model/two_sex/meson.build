sources += files(
  'coarsen.c',
  'cohort.c',
  'equilibrium.c',
  'fertility.c',
  'forward.c',
  'mating.c',
  'simulate.c',
  'stable.c',
  'waves.c',
)
