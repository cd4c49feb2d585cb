/* Made-up populations with a known answer. They share no arithmetic with the estimator: survival is
 * in closed form, and counts are sums over cohorts a fortieth of a year apart. */
#ifndef TESTS_INVERSE_FIT_POPULATION_H
#define TESTS_INVERSE_FIT_POPULATION_H

#include "inverse/fit/fit.h"
#include "support/support.h"

/* Siler's hazard: infant exp(-decline a) + constant + senescent exp(ageing a). */
typedef struct {
    double infant, decline, constant, senescent, ageing;
} siler;

typedef struct {
    double start, width, open; /* groups from `start`, then an open group from `open` */
} age_groups;

typedef struct {
    siler mortality[IM_SEXES];
    double persons; /* at the first census */
    double date[IM_DATES];
    age_groups groups[IM_DATES];
    bool births;                          /* by calendar year */
    unsigned long seed;                   /* 0 for expected counts, else random ones */
    double (*cohort_size)(double cohort); /* a factor by age at the first census, or NULL */
    double (*migration)(double age);      /* a net rate, or NULL; the counts then list the flow */
} population;

extern const siler LOW_MORTALITY[IM_SEXES];
extern const siler HIGH_MORTALITY[IM_SEXES];

/* Ten million people of low mortality, by single age in 2000 and 2010, with births. */
population usual_population(void);

/* The memory belongs to the pool. */
im_counts count_population(const population *people, im_pool *pool);

im_bins empty_bins(im_pool *pool, age_groups groups, bool open);

/* Adds to the bin that holds `at`, if there is one. */
void tally(const im_bins *bins, double at, double amount);

double siler_cumulative(siler hazard, double age);
double siler_expectancy(siler hazard, double age);
double siler_rate(siler hazard, double age); /* the central rate over a year of age */

/* Fits with options as for options_from, under the prior that they choose. */
im_status try_fit(im_fit_input input, const char *settings, im_result *result, im_error *error);

/* The same, but these stop the test on failure. */
im_result *fit_input(im_fit_input input, const char *settings);
im_result *fit_counts(const im_counts *counts, const char *settings);

/* The entry GROUP/SEX/NAME, which must exist. */
const double *entry_of(const im_result *result, const char *group, int sex, const char *name);

/* The first note of a kind that contains the words, or NULL. */
const char *note_with(const im_result *result, im_note_kind kind, const char *words);

#endif
