test_sources += files('test_classical.c')
