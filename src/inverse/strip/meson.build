sources += files(
  'counts.c',
  'densities.c',
  'doubts.c',
  'estimate.c',
  'iterates.c',
  'negative.c',
  'patches.c',
  'recovery.c',
  'scheme.c',
  'strips.c',
  'sweeps.c',
  'women.c',
)
