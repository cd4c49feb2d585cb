sources += files(
  '../../numerics/box.c',
  'formulas.c',
  'history.c',
  'reconcile.c',
  'restoration.c',
  'step.c',
  'theorem.c',
)
