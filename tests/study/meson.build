test_sources += files('test_batch_rows.c', 'test_slopes.c', 'test_warnings.c')
