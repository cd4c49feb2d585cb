/* A study as CSV: one row for each sex and case. */
#ifndef IM_STUDY_STUDY_CSV_H
#define IM_STUDY_STUDY_CSV_H

#include "study/plan.h"

#include <stdio.h>

/* `record` is the one that im_study_record filled. */
void im_study_print_csv(const im_plan *plan, const im_record *record, FILE *out);

#endif
