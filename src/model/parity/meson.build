sources += files(
  'critical.c',
  'equilibrium.c',
  'indices.c',
  'parity.c',
)
