test_sources += files('test_markup.c', 'test_scale.c', 'test_stored.c')
