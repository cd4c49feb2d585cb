/* Values between the nodes of an even grid, at a place that is counted in steps. */
#ifndef IM_MODEL_BETWEEN_H
#define IM_MODEL_BETWEEN_H

#include <stddef.h>

enum { IM_STENCIL = 5 };

/* A finer grid, and how values are put on it. */
typedef struct {
    size_t factor;  /* its steps to each of the coarse grid's */
    size_t stencil; /* the nodes of an interpolation */
} im_refinement;

typedef struct {
    double value;
    double error; /* the size of what the last node added */
} im_interpolated;

/* By the polynomial through `stencil` nodes, at most IM_STENCIL, or all if there are fewer. Of the
 * runs of nodes around the place it takes that with the least highest difference, so as not to
 * reach across a jump or a kink: essentially non-oscillatory interpolation. */
im_interpolated im_interpolate_through(const double *values, size_t count, size_t stencil,
                                       double place);

static inline im_interpolated im_interpolate_evenly(const double *values, size_t count,
                                                    double place)
{
    return im_interpolate_through(values, count, IM_STENCIL, place);
}

/* L of model/transport.h. Beyond the last age it is infinite. */
double im_cumulative_at(const double *cumulative, size_t ages, double place);

#endif
