/* Small dense matrices, stored by rows. */
#ifndef IM_NUMERICS_DENSE_H
#define IM_NUMERICS_DENSE_H

#include "core/pool.h"

typedef struct {
    size_t rows, columns;
    double *values;
} im_dense;

/* Which factor of a product is transposed. */
typedef enum { IM_AS_IS, IM_LEFT_TRANSPOSED, IM_RIGHT_TRANSPOSED } im_orientation;

/* Zeroed. When memory runs out the pool is marked. */
im_dense im_dense_alloc(im_pool *pool, size_t rows, size_t columns);

static inline double *im_dense_row(im_dense matrix, size_t row)
{
    return matrix.values + row * matrix.columns;
}

/* A view of `count` rows. */
static inline im_dense im_dense_rows(im_dense matrix, size_t first, size_t count)
{
    return (im_dense){count, matrix.columns, im_dense_row(matrix, first)};
}

void im_dense_clear(im_dense matrix);
void im_dense_copy(im_dense to, im_dense from);

/* sum += factor term */
void im_dense_add(im_dense sum, double factor, im_dense term);

/* sum += factor left right', for two vectors. */
void im_dense_add_outer(im_dense sum, double factor, const double *left, const double *right);

/* sum += factor left right */
void im_dense_add_product(im_dense sum, double factor, im_dense left, im_dense right,
                          im_orientation orientation);

/* product = left right */
void im_dense_multiply(im_dense product, im_dense left, im_dense right, im_orientation orientation);

/* image = matrix vector */
void im_dense_apply(double *image, im_dense matrix, const double *vector);

/* image += factor matrix' vector */
void im_dense_add_transposed(double *image, double factor, im_dense matrix, const double *vector);

double im_dense_dot(const double *left, const double *right, size_t length);

/* Inverts a symmetric positive definite matrix in place, by Cholesky's factorisation. Returns the
 * logarithm of its determinant, or NaN, leaving the matrix spoilt, if it is not definite. */
double im_dense_invert(im_dense matrix);

/* Replaces such a matrix by the lower triangle L with L L' = matrix. Returns as above. */
double im_dense_factor(im_dense matrix);

#endif
