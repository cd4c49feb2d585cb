test_sources += files('test_observe.c', 'two_sex/test_forward.c')
