test_sources += files(
  'small_model.c',
  'test_anderson.c',
  'test_calculus.c',
  'test_dense.c',
  'test_discontinuity.c',
  'test_envelope.c',
  'test_krylov.c',
  'test_low_rank.c',
  'test_mixture.c',
  'test_state_space.c',
  'test_variance_components.c',
  'test_weight_choice.c',
)
