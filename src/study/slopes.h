/* The slope of ln error against ln value in one series of cases: the observed order if the value is
 * the step, and the rate if it is the noise. No slope uses a failed case, or passes over one. */
#ifndef IM_STUDY_SLOPES_H
#define IM_STUDY_SLOPES_H

#include "core/pool.h"

typedef struct {
    size_t count;
    const double *value; /* NaN for a word. Only those above zero give a slope. */
    const bool *solved;
    size_t *sorted;    /* the cases by value, falling if the last is below the first */
    size_t first, end; /* in `sorted`: the longest run of solved cases */
    double *x, *y;     /* room for a fit */
} im_ladder;

/* Borrows both arrays. Of two runs that are as long, takes that of the smaller values. False when
 * memory runs out. */
bool im_ladder_init(im_ladder *ladder, size_t count, const double *value, const bool *solved,
                    im_pool *pool);

/* By least squares, over the longest run of solved cases. Case i has the error errors[i * stride].
 * NaN if fewer than two have a value and an error above zero. */
double im_ladder_slope(const im_ladder *ladder, const double *errors, size_t stride);

/* Gives each case the slope from its neighbour before it, or NaN. Both arrays have the stride. */
void im_ladder_orders(const im_ladder *ladder, const double *errors, size_t stride, double *orders);

#endif
