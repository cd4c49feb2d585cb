test_sources += files(
  'test_anderson.c',
  'test_calculus.c',
  'test_low_rank.c',
  'test_variance_components.c',
  'test_weight_choice.c',
)
