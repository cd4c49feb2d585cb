sources += files(
  'restoration.c',
  'step.c',
  'theorem.c',
)
