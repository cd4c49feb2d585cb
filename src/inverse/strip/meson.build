sources += files(
  'counts.c',
  'densities.c',
  'doubts.c',
  'estimate.c',
  'negative.c',
  'patches.c',
  'recovery.c',
  'strips.c',
  'sweeps.c',
  'women.c',
)
