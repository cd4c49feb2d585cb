/* Derivatives of a function known at evenly spaced nodes, by the polynomial through the seven
 * nearest. The error is O(h^6). A value that is not finite breaks the range, and no stencil
 * crosses the break. */
#ifndef IM_NUMERICS_DIFFERENCE_H
#define IM_NUMERICS_DIFFERENCE_H

#include <stddef.h>

/* NaN at a break, and at a node that stands alone between two. If `variance` is not NULL it gives
 * that of each value, and `deviation` receives the derivative's standard deviation, as if the
 * values were independent. */
void im_differentiate(const double *values, const double *variance, size_t count, double step,
                      double *derivative, double *deviation);

/* The undivided difference of an order. Reads order + 1 values. */
double im_forward_difference(const double *values, size_t order);

#endif
