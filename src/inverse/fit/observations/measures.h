/* The measures that an outside estimate may be of. A new one is one file with these functions, and
 * one row of the table in measures.c. docs/evidence.md says how each is weighed. */
#ifndef IM_INVERSE_FIT_OBSERVATIONS_MEASURES_H
#define IM_INVERSE_FIT_OBSERVATIONS_MEASURES_H

#include "inverse/fit/observations/observations.h"

/* The scale on which an estimate's error is taken as normal. */
typedef struct {
    double (*apply)(double value);
    double (*invert)(double linked);
} im_link;

typedef struct {
    double value; /* on the link's scale */
    double drift; /* the part of it that is the usual trend, from mid-interval to the estimate */
} im_prediction;

/* How much an estimate bears on the index-th interval of a series, from 0 to 1. */
typedef double im_measure_bearing(const im_outside_estimate *estimate,
                                  const im_count_series *series, size_t index);

/* What the options say that leaves no room for the estimate, or NULL. */
typedef const char *im_measure_conflict(const im_outside_estimate *estimate,
                                        const im_fit_options *options);

/* Lets an interval's estimates of the measure change what is given, before anything is fitted. */
typedef void im_measure_prepare(im_intercensal *interval, const im_outside_measure *measure,
                                im_pool *pool);

/* Writes the slopes of the estimate's row. */
typedef im_prediction im_measure_observe(const im_intercensal *interval,
                                         const im_weighed_estimate *estimate,
                                         const im_linearisation *about);

struct im_outside_measure {
    const char *name;   /* '#' stands for a whole number of years */
    double least, most; /* of the value */
    const char *hint;   /* for a value outside */
    const char *needs;  /* for an estimate of the right date that cannot be used */
    const im_link *link;
    bool is_total;      /* over its period; it is weighed as a rate for each person-year */
    double deviation;   /* of an estimate without an interval */
    double fluctuation; /* of one year's true value about the trend */
    im_measure_bearing *bearing;
    im_measure_conflict *conflict; /* any of these three may be NULL */
    im_measure_prepare *prepare;
    im_measure_observe *observe;
};

/* NULL if there is none. The numbers in its name go to `years`, unless that is NULL. */
const im_outside_measure *im_measure_find(const char *name, size_t years[2]);

/* Refuses an unknown measure, a value out of its range, and an interval that excludes its value.
 * The message begins with the estimate's place. */
im_status im_outside_estimate_check(const im_outside_estimate *estimate, im_error *error);

/* estimates.c: the part of the estimate's period that lies in the interval; 0 for a sliver. */
im_measure_bearing im_bearing_by_period;

im_measure_observe im_mortality_observe;

im_measure_bearing im_fertility_bearing;
im_measure_prepare im_fertility_prepare;
/* Adds the uncertainty of implied births to the rows of their survivors. */
void im_fertility_linearise(im_intercensal *interval, const im_linearisation *about);

im_measure_bearing im_migration_bearing;
im_measure_conflict im_migration_conflict;
im_measure_observe im_migration_observe;

im_measure_bearing im_coverage_bearing;
im_measure_conflict im_coverage_conflict;
im_measure_observe im_coverage_observe;

im_measure_prepare im_hiv_prepare;

#endif
