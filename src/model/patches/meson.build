sources += files(
  '../../io/scenario/fishing.c',
  '../../io/scenario/perturbation.c',
  'existence.c',
  'fishing.c',
  'patches.c',
)
