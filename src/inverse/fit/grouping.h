/* Which counts are compared with which.
 *
 * A cohort is named by its age at the first census, negative if it was born later. A source is a
 * count of cohorts at their start: an age group of the first census, or the births of a period.
 * A target is an age group of the second census, about five years wide, whose cohorts all have a
 * source. Sources keep the detail that they were given, so a cohort that is really small is
 * projected as small. */
#ifndef IM_INVERSE_FIT_GROUPING_H
#define IM_INVERSE_FIT_GROUPING_H

#include "core/counts.h"
#include "core/pool.h"

/* Ages closer than this are the same age. */
static const double IM_SAME_AGE = 1e-6;

typedef struct {
    int sex;
    double lower, upper; /* cohorts; the open group ends with the last year of age */
    double count;
    double rounding; /* the variance that rounding gave the count */
    bool open;
} im_cohort_group;

typedef struct {
    size_t count;
    im_cohort_group *group; /* by sex, then ascending */
} im_cohort_groups;

typedef struct {
    double interval;
    im_cohort_groups sources, targets;
    bool heaped; /* single ages were merged because people had rounded them */
} im_grouping;

/* Persons of unknown age are spread in proportion, and the second census is divided by `coverage`.
 * Fails if a sex is left with no target. */
im_status im_grouping_init(im_grouping *grouping, im_pool *pool, const im_counts *counts,
                           double coverage, im_error *error);

/* Whether a group is open, or so wide that its count says little about the ages within it. */
bool im_group_is_broad(const im_cohort_group *group);

/* Whether some of a target's cohorts start in a broad source. */
bool im_grouping_starts_broad(const im_grouping *grouping, const im_cohort_group *target);

/* The age from which a sex's cohorts are not followed from count to count: where the last target
 * ends that is not broad and has no broad source. It is 0 if there is none. */
double im_grouping_resolved_age(const im_grouping *grouping, int sex);

#endif
