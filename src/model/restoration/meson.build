sources += files(
  'formulas.c',
  'history.c',
  'reconcile.c',
  'restoration.c',
  'step.c',
  'theorem.c',
)
