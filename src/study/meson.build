sources += files('batch.c', 'job.c', 'journal.c', 'measure.c', 'packing.c', 'plan.c', 'study.c')
