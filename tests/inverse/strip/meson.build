test_sources += files(
  'test_counts.c',
  'test_densities.c',
  'test_solution.c',
)
