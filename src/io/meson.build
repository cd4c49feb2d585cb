subdir('table')
