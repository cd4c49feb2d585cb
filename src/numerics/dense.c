#include "numerics/dense.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

im_dense im_dense_alloc(im_pool *pool, size_t rows, size_t columns)
{
    return (im_dense){rows, columns, im_pool_doubles(pool, rows * columns)};
}

void im_dense_clear(im_dense matrix)
{
    memset(matrix.values, 0, matrix.rows * matrix.columns * sizeof(double));
}

void im_dense_copy(im_dense to, im_dense from)
{
    memcpy(to.values, from.values, from.rows * from.columns * sizeof(double));
}

void im_dense_add(im_dense sum, double factor, im_dense term)
{
    cblas_daxpy((int)(sum.rows * sum.columns), factor, term.values, 1, sum.values, 1);
}

void im_dense_add_outer(im_dense sum, double factor, const double *left, const double *right)
{
    for (size_t i = 0; i < sum.rows; i++) {
        double *row = im_dense_row(sum, i);
        const double multiple = factor * left[i];
        for (size_t j = 0; j < sum.columns; j++) {
            row[j] += multiple * right[j];
        }
    }
}

static void combine(im_dense sum, double kept, double factor, im_dense left, im_dense right,
                    im_orientation orientation)
{
    const size_t inner = orientation == IM_LEFT_TRANSPOSED ? left.rows : left.columns;
    if (sum.rows > 0 && sum.columns > 0 && inner > 0) {
        cblas_dgemm(CblasRowMajor, orientation == IM_LEFT_TRANSPOSED ? CblasTrans : CblasNoTrans,
                    orientation == IM_RIGHT_TRANSPOSED ? CblasTrans : CblasNoTrans, (int)sum.rows,
                    (int)sum.columns, (int)inner, factor, left.values, (int)left.columns,
                    right.values, (int)right.columns, kept, sum.values, (int)sum.columns);
    } else if (kept == 0.0) {
        im_dense_clear(sum);
    }
}

void im_dense_add_product(im_dense sum, double factor, im_dense left, im_dense right,
                          im_orientation orientation)
{
    combine(sum, 1.0, factor, left, right, orientation);
}

void im_dense_multiply(im_dense product, im_dense left, im_dense right, im_orientation orientation)
{
    combine(product, 0.0, 1.0, left, right, orientation);
}

void im_dense_apply(double *image, im_dense matrix, const double *vector)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        image[i] = im_dense_dot(im_dense_row(matrix, i), vector, matrix.columns);
    }
}

void im_dense_add_transposed(double *image, double factor, im_dense matrix, const double *vector)
{
    if (matrix.rows > 0 && matrix.columns > 0) {
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)matrix.rows, (int)matrix.columns, factor,
                    matrix.values, (int)matrix.columns, vector, 1, 1.0, image, 1);
    }
}

double im_dense_dot(const double *left, const double *right, size_t length)
{
    return cblas_ddot((int)length, left, 1, right, 1);
}

double im_dense_factor(im_dense matrix)
{
    double log_determinant = 0.0;
    for (size_t i = 0; i < matrix.rows; i++) {
        double *row = im_dense_row(matrix, i);
        for (size_t j = 0; j < i; j++) {
            const double *above = im_dense_row(matrix, j);
            row[j] = (row[j] - im_dense_dot(row, above, j)) / above[j];
        }
        const double pivot = row[i] - im_dense_dot(row, row, i);
        if (!(pivot > 0.0) || isinf(pivot)) {
            return NAN;
        }
        row[i] = sqrt(pivot);
        log_determinant += log(pivot);
        memset(row + i + 1, 0, (matrix.columns - i - 1) * sizeof(double));
    }
    return log_determinant;
}

/* With U = inverse(L)' held in the upper triangle, the inverse is U U'. Both stages take dot
 * products along rows only. */
double im_dense_invert(im_dense matrix)
{
    const size_t n = matrix.rows;
    const double log_determinant = im_dense_factor(matrix);
    if (isnan(log_determinant)) {
        return NAN;
    }
    for (size_t j = 0; j < n; j++) {
        double *upper = im_dense_row(matrix, j);
        upper[j] = 1.0 / upper[j];
        for (size_t i = j + 1; i < n; i++) {
            const double *lower = im_dense_row(matrix, i);
            upper[i] = -im_dense_dot(lower + j, upper + j, i - j) / lower[i];
        }
    }
    for (size_t i = 0; i < n; i++) {
        double *row = im_dense_row(matrix, i);
        for (size_t j = i; j < n; j++) {
            double *below = im_dense_row(matrix, j);
            row[j] = im_dense_dot(row + j, below + j, n - j);
            below[i] = row[j];
        }
    }
    return log_determinant;
}
