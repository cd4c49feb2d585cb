test_sources += files('test_batch_rows.c')
