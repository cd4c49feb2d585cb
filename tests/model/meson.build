test_sources += files(
  'test_migration.c',
  'test_misreporting.c',
  'test_observe.c',
  'restoration/test_theorem.c',
  'two_sex/test_forward.c',
)
