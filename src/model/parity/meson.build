sources += files(
  'equilibrium.c',
  'indices.c',
  'parity.c',
)
