test_sources += files('test_csv.c')
