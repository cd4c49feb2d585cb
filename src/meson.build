# Bottom layer first. A folder includes only from those above it in this list.
subdir('core')
subdir('numerics')
subdir('demography')
subdir('model')
subdir('inverse')
subdir('io')
subdir('pipeline')
subdir('cli')
