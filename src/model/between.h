/* Values between the nodes of an even grid, at a place that is counted in steps. */
#ifndef IM_MODEL_BETWEEN_H
#define IM_MODEL_BETWEEN_H

#include <stddef.h>

enum { IM_STENCIL = 5 };

typedef struct {
    double value;
    double error; /* the size of what the last node added */
} im_interpolated;

/* By the polynomial through IM_STENCIL nodes, or all if there are fewer. Of the runs of nodes
 * around the place it takes that with the least highest difference, so as not to reach across a
 * jump or a kink: essentially non-oscillatory interpolation. */
im_interpolated im_interpolate_evenly(const double *values, size_t count, double place);

/* L of model/transport.h. Beyond the last age it is infinite. */
double im_cumulative_at(const double *cumulative, size_t ages, double place);

#endif
