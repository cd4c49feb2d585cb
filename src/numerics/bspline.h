/* Cubic B-splines on evenly spaced knots that run on past both ends, as P-splines need
 * (Eilers & Marx, 1996). GSL's repeat the end knots, which makes a difference penalty uneven. */
#ifndef IM_NUMERICS_BSPLINE_H
#define IM_NUMERICS_BSPLINE_H

#include <stddef.h>

enum { IM_BSPLINE_ORDER = 4 };

/* The splines that are not zero at a point: numbers first to first + 3. */
typedef struct {
    size_t first;
    double value[IM_BSPLINE_ORDER];
} im_bspline;

/* At x in [0, segments], with knots at the integers. There are segments + 3 splines in all. */
static inline im_bspline im_bspline_at(double x, size_t segments)
{
    const size_t first = x >= (double)segments ? segments - 1 : x > 0.0 ? (size_t)x : 0;
    const double u = x - (double)first;
    const double v = 1.0 - u;
    return (im_bspline){first,
                        {v * v * v / 6.0, 2.0 / 3.0 - u * u * (1.0 - u / 2.0),
                         2.0 / 3.0 - v * v * (1.0 - v / 2.0), u * u * u / 6.0}};
}

static inline double im_bspline_combine(const im_bspline *basis, const double *coefficients)
{
    double sum = 0.0;
    for (size_t k = 0; k < IM_BSPLINE_ORDER; k++) {
        sum += basis->value[k] * coefficients[basis->first + k];
    }
    return sum;
}

#endif
