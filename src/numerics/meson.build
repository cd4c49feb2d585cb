sources += files(
  'adaptive.c',
  'anderson.c',
  'difference.c',
  'gsl_errors.c',
  'interpolate.c',
  'penalised.c',
  'quadrature.c',
  'stiffness.c',
  'weight_choice.c',
)
