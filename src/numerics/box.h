/* The supremum and the integral of a function over a box of a few dimensions. The function may jump
 * at the box's faces, which are approached from inside, and is never asked for a derivative. */
#ifndef IM_NUMERICS_BOX_H
#define IM_NUMERICS_BOX_H

#include "core/pool.h"

enum { IM_BOX_SIDES = 5 };

/* With no cells, the function does not vary along the side, and is read at `from`. */
typedef struct {
    double from, to;
    size_t cells; /* that resolve the function */
} im_side_of_box;

typedef struct {
    double (*at)(const void *data, const double *point);
    const void *data;
    im_side_of_box sides[IM_BOX_SIDES];
} im_box;

/* Samples the box at about `most_samples` points at most, and climbs from the highest peaks among
 * them. A peak that is narrower than their spacing can be missed. */
double im_box_supremum(const im_box *box, size_t most_samples);

typedef struct {
    double value, error;
} im_integral_estimate;

/* The integral along one side, by adaptive quadrature, of the supremum over the others. */
im_integral_estimate im_box_integrate_supremum(const im_box *box, size_t side, im_pool *pool);

/* Over the sides that have cells, by Gauss's rule of two points in each cell. */
double im_box_integral(const im_box *box);

#endif
