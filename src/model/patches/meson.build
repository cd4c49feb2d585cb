sources += files(
  'existence.c',
  'fishing.c',
  'patches.c',
)
