sources += files(
  'adaptive.c',
  'anderson.c',
  'dense.c',
  'difference.c',
  'gsl_errors.c',
  'interpolate.c',
  'penalised.c',
  'quadrature.c',
  'root.c',
  'stiffness.c',
  'variance_components.c',
  'weight_choice.c',
)
