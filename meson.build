project(
  'invert-mortality', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release', 'b_ndebug=false'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DIM_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wshadow', '-Wconversion', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2',
    '-Wcast-qual', '-Wvla', '-Wundef',
  ),
  language: 'c',
)

if cc.links(
  '__attribute__((target_clones("avx512f", "avx2", "default"))) static int f(void) { return 0; }\n'
  + 'int main(void) { return f(); }',
  name: 'function clones for wider vectors',
) and cc.get_id() == 'gcc'
  add_project_arguments('-DIM_HAVE_TARGET_CLONES', language: 'c')
endif

# gsl.pc would link GSL's reference BLAS. Take its headers only, and let OpenBLAS serve the calls.
gsl = declare_dependency(
  dependencies: [
    dependency('gsl', version: '>=2.6').partial_dependency(compile_args: true),
    dependency('openblas', include_type: 'system'),
    cc.find_library('gsl'),
  ],
)
# Dimension scales are in HDF5's high-level library, which Debian names apart and gives no .pc file.
hdf5_hl = cc.find_library('hdf5_serial_hl', required: false)
if not hdf5_hl.found()
  hdf5_hl = cc.find_library('hdf5_hl')
endif
hdf5 = dependency('hdf5', language: 'c', include_type: 'system')
small_libraries = [
  dependency('inih'),
  dependency('muparser', include_type: 'system'),
  cc.find_library('csv', has_headers: 'csv.h'),
  dependency('libzip'),
  dependency('expat'),
  dependency('threads'),
  cc.find_library('m', required: false),
]
dependencies = [gsl, hdf5, hdf5_hl] + small_libraries
headers_only = []
foreach library : dependencies
  headers_only += library.partial_dependency(compile_args: true, includes: true)
endforeach

# Loading HDF5 and OpenBLAS, with the forty libraries that they ask for, takes as long as a short
# run. So the program carries the parts that it uses, if they are there to be had and suffice.
archives = []
foreach name : ['hdf5_serial_hl', 'hdf5_serial', 'sz', 'aec', 'z', 'gsl', 'openblas']
  found = cc.find_library(name, static: true, required: false)
  if found.found()
    archives += found
  endif
endforeach
carries_libraries = get_option('static_libraries').require(
  archives.length() == 7 and cc.links(
    files('scripts/probe-static.c'),
    dependencies: [headers_only, archives, small_libraries],
    name: 'static HDF5, GSL and OpenBLAS',
  ),
  error_message: 'the static libraries of HDF5, GSL or OpenBLAS are missing or do not link',
).allowed()
program_libraries = carries_libraries ? [headers_only, archives, small_libraries] : dependencies

public_headers = include_directories('include')
private_headers = include_directories('src')
sources = []
subdir('src')

# The tests link the archive, which hides nothing; users link the shared library.
archive = static_library(
  'invmort-internal', sources,
  include_directories: [public_headers, private_headers],
  dependencies: headers_only,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
invmort = shared_library(
  'invmort',
  link_whole: archive,
  dependencies: dependencies,
  version: meson.project_version(),
  install: true,
)

# Sees only the public headers. It carries the library inside, so it runs from any prefix.
program = executable(
  'invert-mortality', command_sources,
  include_directories: public_headers,
  link_with: archive,
  dependencies: [program_libraries, dependency('openmp'), mpi],
  install: true,
)

custom_target(
  'manual page',
  input: 'docs/invert-mortality.1.in',
  output: 'invert-mortality.1',
  command: [find_program('scripts/make-man-page.sh'), '@INPUT@', program],
  env: {'ASAN_OPTIONS': 'detect_leaks=0'},
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
executable('example', 'docs/examples/invert.c', include_directories: public_headers, link_with: invmort)

# Lets scripts/derive_prior.py see the counts as the fit does.
executable(
  'linearise', 'scripts/learning/linearise.c',
  include_directories: [public_headers, private_headers],
  link_with: archive,
  dependencies: dependencies,
)

install_data('data/prior.ini')
install_subdir('include/invmort', install_dir: get_option('includedir'))
import('pkgconfig').generate(
  name: 'invmort',
  description: 'Mortality by age from census data',
  libraries: ['-L${libdir}', '-linvmort'],
)

criterion = dependency('criterion', required: get_option('tests'), include_type: 'system')
if criterion.found()
  # The tests of failed allocations tell our own from a library's by where the code lies.
  executable(
    'invert-mortality-dynamic',
    objects: program.extract_all_objects(recursive: false),
    link_with: archive,
    dependencies: [dependencies, dependency('openmp'), mpi],
  )
  subdir('tests')
endif
