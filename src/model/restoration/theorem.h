/* Theorem 1 of Skakauskas (1996): under its conditions the births in the k-th generation are at
 * most a q^(k + 1), so the population is bounded, and dies out if q < 1. */
#ifndef IM_MODEL_RESTORATION_THEOREM_H
#define IM_MODEL_RESTORATION_THEOREM_H

#include "model/restoration/history.h"

typedef struct {
    im_history history;
    /* Of the rates. */
    double most_conception;                    /* p* */
    double most_offspring;                     /* B* */
    double least_death[IM_RESTORATION_STATES]; /* nu_* */

    double q, lowest_q, highest_q;       /* condition 3: the first lies between the others */
    double error;                        /* of q */
    bool positive;                       /* condition 2 */
    double bound[IM_RESTORATION_STATES]; /* the gammas of (32) */
} im_theorem;

/* With the extremes of the rates over [0, T] and over populations up to `largest`. */
im_theorem im_theorem_of(const im_restoration *model, const im_history *history, double largest,
                         im_pool *pool);

/* Records it under "theorem" and sums it up. */
void im_theorem_report(const im_theorem *theorem, im_record *record, im_notes *notes);

#endif
