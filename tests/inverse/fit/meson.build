test_sources += files(
  'population.c',
  'test_flaws.c',
  'test_projection.c',
  'test_recovery.c',
)
