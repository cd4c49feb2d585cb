test_sources = files('support/runs.c', 'support/stable.c', 'support/support.c')
subdir('core')
subdir('numerics')
subdir('demography')
subdir('model')
subdir('inverse/classical')
subdir('inverse/fit')
subdir('inverse/strip')
subdir('io')
subdir('io/scenario')
subdir('io/table')
subdir('fuzz')
subdir('report')
subdir('study')

unit_tests = executable(
  'unit-tests', test_sources,
  include_directories: [public_headers, private_headers, include_directories('.')],
  c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  link_with: archive,
  dependencies: [dependencies, criterion],
)
test('unit', unit_tests, env: {'OPENBLAS_NUM_THREADS': '1'}, timeout: 1200)

# Loaded into the command by tests/cli/test_faults.py.
shared_module('faults', 'support/faults.c', name_prefix: '', override_options: 'b_sanitize=none')
executable(
  'planted-leak', 'support/planted_leak.c',
  include_directories: [public_headers, private_headers],
  link_with: archive,
  dependencies: criterion,
)
