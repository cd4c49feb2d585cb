/* B-splines on evenly spaced knots that run on past both ends, as P-splines need
 * (Eilers & Marx, 1996). GSL's repeat the end knots, which makes a difference penalty uneven. */
#ifndef IM_NUMERICS_BSPLINE_H
#define IM_NUMERICS_BSPLINE_H

#include <stddef.h>

enum { IM_HIGHEST_DEGREE = 7 };

/* The splines that are not zero at a point: `count` of them, from the number `first`. */
typedef struct {
    size_t first, count;
    double value[IM_HIGHEST_DEGREE + 1];
} im_bspline;

/* A derivative, or for 0 the value, at x in [0, segments], with knots at the integers. There are
 * segments + degree splines in all. */
im_bspline im_bspline_at(double x, size_t segments, size_t degree, size_t derivative);

static inline double im_bspline_combine(const im_bspline *basis, const double *coefficients)
{
    double sum = 0.0;
    for (size_t k = 0; k < basis->count; k++) {
        sum += basis->value[k] * coefficients[basis->first + k];
    }
    return sum;
}

#endif
