sources += files(
  '../../io/scenario/fishing.c',
  '../../io/scenario/perturbation.c',
  'fishing.c',
  'patches.c',
)
