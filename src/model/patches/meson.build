sources += files(
  'patches.c',
)
