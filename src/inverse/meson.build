subdir('classical')
subdir('fit')
subdir('regularise')
subdir('strip')
