/* Samples on a finer grid, from the polynomial through the eight nearest of a coarser one. */
#ifndef IM_NUMERICS_LAGRANGE_H
#define IM_NUMERICS_LAGRANGE_H

#include <stddef.h>

static inline size_t im_refined_nodes(size_t nodes, size_t factor)
{
    return (nodes - 1) * factor + 1;
}

/* The weights at a place, in steps from the first of `count` even nodes. */
void im_lagrange_weights(size_t count, double place, double *weights);

/* Puts factor - 1 rows between each two of a table. For a curve, `columns` is 1. */
void im_refine_rows(const double *coarse, size_t rows, size_t columns, size_t factor, double *fine);

/* The same for its columns. */
void im_refine_columns(const double *coarse, size_t rows, size_t columns, size_t factor,
                       double *fine);

#endif
