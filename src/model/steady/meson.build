sources += files(
  'linearised.c',
  'lotka.c',
  'stability.c',
  'steady.c',
)
