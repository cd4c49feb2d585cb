sources += files('batch.c', 'batch_rows.c', 'indicators.c', 'job.c', 'journal.c', 'measure.c', 'packing.c', 'plan.c', 'study.c')
