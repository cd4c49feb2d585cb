/* Theorem 1 of Skakauskas (1996): under its conditions the births in the k-th generation are at
 * most a q^(k + 1), so the population is bounded, and dies out if q < 1. */
#ifndef IM_MODEL_RESTORATION_THEOREM_H
#define IM_MODEL_RESTORATION_THEOREM_H

#include "model/restoration/restoration.h"

typedef struct {
    /* Of the densities at t = 0. */
    double most_single;                    /* a */
    double most_busy;                      /* the larger integral of sup z0 and sup v0, in q */
    double initial[IM_RESTORATION_STATES]; /* n^(s0) */
    double single_returning;               /* the integral of x0 over (tau_3, tau_4] */
    /* Of the rates. */
    double most_conception;                    /* p* */
    double most_offspring;                     /* B* */
    double least_death[IM_RESTORATION_STATES]; /* nu_* */

    double q, lowest_q, highest_q;       /* condition 3: the first lies between the others */
    bool positive;                       /* condition 2 */
    double bound[IM_RESTORATION_STATES]; /* the gammas of (32) */
} im_theorem;

/* Reads the cohorts, which must be those of t = 0. */
im_theorem im_theorem_begin(const im_restoration *model);

/* Adds the extremes of the rates, over [0, T] and over populations up to `largest`. */
void im_theorem_finish(im_theorem *theorem, im_restoration *model, double largest, im_pool *pool);

/* Records it under "theorem" and sums it up. */
void im_theorem_report(const im_theorem *theorem, im_record *record, im_notes *notes);

#endif
