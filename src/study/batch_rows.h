/* The arrays of a batch's result, which have one row for each interval of each task. */
#ifndef IM_STUDY_BATCH_ROWS_H
#define IM_STUDY_BATCH_ROWS_H

#include "core/record.h"

/* The part of a task's result that the rows and the CSV are made from. */
void im_batch_keep(const im_record *result, im_record *outcome);

typedef struct im_batch_rows im_batch_rows;

/* Adds the arrays to the record, which owns the rows too. NULL when memory runs out. */
im_batch_rows *im_batch_rows_reserve(size_t rows, bool compares, im_record *record);

/* Fills the next rows from a task's outcome, given its dates, one more than its intervals. */
void im_batch_rows_enter(im_batch_rows *rows, const im_record *outcome, const double *date,
                         size_t intervals);

#endif
