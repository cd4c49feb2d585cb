sources += files('batch.c', 'indicators.c', 'job.c', 'journal.c', 'measure.c', 'packing.c', 'plan.c', 'study.c')
