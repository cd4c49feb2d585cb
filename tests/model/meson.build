test_sources += files(
  'test_migration.c',
  'test_misreporting.c',
  'test_observe.c',
)
subdir('restoration')
subdir('two_sex')
