sources += files(
  'adaptive.c',
  'difference.c',
  'gsl_errors.c',
  'interpolate.c',
  'penalised.c',
  'quadrature.c',
  'weight_choice.c',
)
