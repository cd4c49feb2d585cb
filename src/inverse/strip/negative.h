/* Where a census implies negative mortality: Busoni & Prati (2009), Remark 3.3.
 * A hazard fitted on the log scale is positive whatever the census says, so the test is made on the
 * unsmoothed values. */
#ifndef IM_INVERSE_STRIP_NEGATIVE_H
#define IM_INVERSE_STRIP_NEGATIVE_H

#include "core/result.h"
#include "inverse/regularise/increments.h"

/* Standard deviations below zero that noise would hardly reach among some thousands of ages. */
static const double IM_SURELY_NEGATIVE = 4.5;

/* Marks the middle age of every cohort that grew, alone or with its neighbours, by more than noise
 * of this level explains. `negative` is indexed by age in units of the increments' spacing. */
void im_mark_growing_cohorts(const im_increments *increments, double noise, bool *negative);

/* Stores the marked ages, and warns of them. */
void im_report_negative_ages(const bool *negative, size_t count, double spacing, int sex,
                             const char *likely_cause, im_result *result);

#endif
