/* Interpolation that never overshoots, so non-negative data stay non-negative and rising data keep
 * rising: Steffen's (1990) cubic in one dimension, and bilinear in two. */
#ifndef IM_NUMERICS_INTERPOLATE_H
#define IM_NUMERICS_INTERPOLATE_H

#include <stddef.h>

typedef struct im_interpolant im_interpolant;

/* Both borrow their arrays, need at least two strictly rising points on an axis, and return NULL
 * when memory runs out. values[j * x_count + i] belongs to (x[i], y[j]). */
im_interpolant *im_interpolant_1d(const double *x, const double *values, size_t count);
im_interpolant *im_interpolant_2d(const double *x, size_t x_count, const double *y, size_t y_count,
                                  const double *values);

/* NaN outside the data. A curve ignores y. */
double im_interpolate(const im_interpolant *interpolant, double x, double y);

/* Of a curve; NaN outside the data. */
double im_interpolate_slope(const im_interpolant *curve, double x);

void im_interpolant_free(im_interpolant *interpolant);

#endif
