/* Integrals of a function known at evenly spaced nodes.
 *
 * Each cell takes the integral of the polynomial through the six nearest nodes, or through all of
 * them if there are fewer. The error is O(h^6), and no node outside the range is read, so a range
 * may end at a jump or a kink. */
#ifndef IM_NUMERICS_QUADRATURE_H
#define IM_NUMERICS_QUADRATURE_H

#include <stddef.h>

/* The integral from node `cell` to the next, of `count` >= 2 values. */
double im_cell_integral(const double *values, size_t count, double step, size_t cell);

/* integral[i] runs from node 0 to node i. */
void im_cumulative_integral(const double *values, size_t count, double step, double *integral);

double im_integral(const double *values, size_t count, double step);

/* Adds to `weights` those that im_integral gives the nodes. They are all positive. */
void im_add_quadrature_weights(size_t count, double step, double *weights);

#endif
