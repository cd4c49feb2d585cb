subdir('fit')
