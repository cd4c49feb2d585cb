sources += files(
  'steady.c',
)
