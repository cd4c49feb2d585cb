sources += files(
  'grouping.c',
  'noise.c',
  'observe.c',
  'thin.c',
  'transport.c',
  'two_sex/cohort.c',
  'two_sex/fertility.c',
  'two_sex/forward.c',
  'two_sex/mating.c',
  'two_sex/simulate.c',
)
