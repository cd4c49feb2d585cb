/* The cohorts of both sexes as they pass through one strip of time after another.
 *
 * Arrays by cohort are indexed by the age in row 0, which is negative for those born in the strip.
 * The cohort on a = t has two sides. These arrays hold the one alive just before t = 0, and its
 * twin is the one born just after. Where the women's history jumps at a fixed node, the gap between
 * the two sides is followed like a cohort, since (28) is linear along it. */
#ifndef IM_MODEL_TWO_SEX_POPULATION_H
#define IM_MODEL_TWO_SEX_POPULATION_H

#include "model/two_sex/ages.h"
#include "model/two_sex/cohort.h"

/* The tables of cohort.h, for some cohorts of women. */
typedef struct {
    im_cohorts cohorts;
    double *nonpregnant, *conceptions;
    double *earlier; /* the last strip's conceptions, by the cohorts' ages then */
} im_women_tables;

/* One such cohort on its own. */
typedef struct {
    ptrdiff_t age; /* at t = 0 */
    double size;   /* n in row 0 */
    double
        factor; /* of a gap: its size at t = 0, by which n is divided; NaN if it is not followed */
    im_women_tables tables;
} im_lone_cohort;

typedef struct {
    const im_two_sex *model;
    im_grid grid;
    size_t start;                /* the time of row 0, in steps */
    double *surviving[IM_SEXES]; /* from each age to the next */
    double *staying[IM_SEXES];   /* rows x ages: survival to that age since row 0, or since birth */
    double *size[IM_SEXES];      /* by cohort: at entry for males, n in row 0 for females */
    double *alive[IM_SEXES];     /* by cohort: survival from entry to row 0 */
    im_women_tables fertile;
    double male_twin;            /* its size at entry */
    im_cell_breaks standing;     /* the jumps of the women's history */
    im_lone_cohort *lone;        /* the female twin, and then the gap at each of those */
    double *gaps;                /* see im_profiles */
    double *density[IM_SEXES];   /* rows x ages: the true M and N, where they are laid out */
    double *younger[IM_SEXES];   /* by row: the twin's */
    double *remainder[IM_SEXES]; /* by row: see im_profiles */
} im_population;

im_population im_population_of(const im_two_sex *model, im_grid grid, im_cell_breaks standing,
                               im_pool *pool);

/* Goes back to t = 0. The strip has the history's mating rate. */
void im_population_start(im_population *people, double *const history[IM_SEXES],
                         double *const cumulative[IM_SEXES], const im_strip *strip);

/* Enters those born in the strip, from their rates by row. */
void im_population_admit(im_population *people, int sex, const double *births);

/* Leaves every woman as she is in row 0, as a first guess. */
void im_population_hold_women(im_population *people);
void im_population_advance_women(im_population *people, const im_strip *strip);

/* From cohorts to age profiles, at some ages; eq. (20) for the males. */
void im_population_lay_out(im_population *people, int sex, im_run ages);
im_profiles im_population_profiles(const im_population *people, int sex);

/* H (4) in a row, at every age. */
void im_population_pregnant(const im_population *people, const im_strip *strip, size_t row,
                            double *pregnant);

/* The last row becomes row 0, and every cohort moves up to make room for the newborn. */
void im_population_next_strip(im_population *people);

#endif
