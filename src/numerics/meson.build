sources += files('gsl_errors.c')
