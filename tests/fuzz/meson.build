test_sources += files('targets.c', 'test_mutations.c')

# Built only on request, by scripts/fuzz.sh, which needs Clang.
executable(
  'fuzz', 'main.c', 'targets.c',
  include_directories: [public_headers, private_headers, include_directories('..')],
  link_args: '-fsanitize=fuzzer',
  link_with: archive,
  dependencies: dependencies,
  build_by_default: false,
)
