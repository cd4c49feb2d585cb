test_sources += files('test_labels.c', 'test_readers.c')
