test_sources += files('test_scenario.c')
