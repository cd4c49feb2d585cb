test_sources += files(
  'test_theorem.c',
)
