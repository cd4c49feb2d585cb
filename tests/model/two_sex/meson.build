test_sources += files(
  'test_forward.c',
)
