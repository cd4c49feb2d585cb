/* Symmetric matrices whose rows start near the diagonal, stored by the envelope of the lower
 * triangle. Cholesky's factor has the same envelope, so n rows of width w cost n w^2. */
#ifndef IM_NUMERICS_ENVELOPE_H
#define IM_NUMERICS_ENVELOPE_H

#include "core/pool.h"

typedef struct {
    size_t size;
    const size_t *first; /* by row: its first column, which never falls from one row to the next */
    size_t width;        /* of the widest row */
    double *values, *work;
} im_envelope;

/* Zeroed. `first` is lowered where it falls, and must outlive the matrix. When memory runs out the
 * pool is marked. */
im_envelope im_envelope_alloc(im_pool *pool, size_t size, size_t *first);

/* A row, to be indexed by the columns from its first to the diagonal. */
static inline double *im_envelope_row(const im_envelope *matrix, size_t row)
{
    return matrix->values + (row + 1) * (matrix->width - 1);
}

void im_envelope_clear(const im_envelope *matrix);

/* Between two matrices of one envelope. */
void im_envelope_copy(const im_envelope *to, const im_envelope *from);

/* matrix += factor v v', for a v that is zero but for `count` values from the place `first`. */
void im_envelope_add_square(const im_envelope *matrix, double factor, const double *values,
                            size_t first, size_t count);

/* v' matrix v, for such a v. */
double im_envelope_form(const im_envelope *matrix, const double *values, size_t first,
                        size_t count);

/* image += factor matrix vector */
void im_envelope_apply(const im_envelope *matrix, double factor, const double *vector,
                       double *image);

/* Replaces the matrix by the lower triangle L with L L' = matrix. Returns the logarithm of its
 * determinant, or NaN, leaving the matrix spoilt, if it is not positive definite. */
double im_envelope_factor(const im_envelope *matrix);

/* Given L, replace the vector by L^-1, by L'^-1, and by (L L')^-1 times it. */
void im_envelope_forward(const im_envelope *factor, double *vector);
void im_envelope_backward(const im_envelope *factor, double *vector);
void im_envelope_solve(const im_envelope *factor, double *vector);

/* The elements of (L L')^-1 that lie in the envelope. */
void im_envelope_invert(const im_envelope *factor, const im_envelope *inverse);

#endif
