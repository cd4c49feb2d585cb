#include "numerics/envelope.h"

#include <math.h>
#include <string.h>

im_envelope im_envelope_alloc(im_pool *pool, size_t size, size_t *first)
{
    size_t width = 1;
    for (size_t row = size; first != NULL && row-- > 0;) {
        if (row + 1 < size && first[row + 1] < first[row]) {
            first[row] = first[row + 1];
        }
        width = row - first[row] >= width ? row - first[row] + 1 : width;
    }
    return (im_envelope){size, first, width, im_pool_doubles(pool, size * width),
                         im_pool_doubles(pool, 2 * width)};
}

/* The rows are too short to repay a call of the BLAS. Two sums let the additions overlap. */
static double dot(const double *left, const double *right, size_t length)
{
    double even = 0.0;
    double odd = 0.0;
    size_t i = 0;
    for (; i + 1 < length; i += 2) {
        even += left[i] * right[i];
        odd += left[i + 1] * right[i + 1];
    }
    return even + odd + (i < length ? left[i] * right[i] : 0.0);
}

static void add_multiple(double *restrict sum, double factor, const double *restrict term,
                         size_t length)
{
    for (size_t i = 0; i < length; i++) {
        sum[i] += factor * term[i];
    }
}

void im_envelope_clear(const im_envelope *matrix)
{
    memset(matrix->values, 0, matrix->size * matrix->width * sizeof(double));
}

void im_envelope_copy(const im_envelope *to, const im_envelope *from)
{
    memcpy(to->values, from->values, from->size * from->width * sizeof(double));
}

void im_envelope_add_square(const im_envelope *matrix, double factor, const double *values,
                            size_t first, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        add_multiple(im_envelope_row(matrix, first + k) + first, factor * values[k], values, k + 1);
    }
}

double im_envelope_form(const im_envelope *matrix, const double *values, size_t first, size_t count)
{
    double sum = 0.0;
    for (size_t k = 0; k < count; k++) {
        const double *row = im_envelope_row(matrix, first + k) + first;
        sum += values[k] * (2.0 * dot(row, values, k) + row[k] * values[k]);
    }
    return sum;
}

void im_envelope_apply(const im_envelope *matrix, double factor, const double *vector,
                       double *image)
{
    for (size_t i = 0; i < matrix->size; i++) {
        const size_t first = matrix->first[i];
        const double *row = im_envelope_row(matrix, i) + first;
        image[i] += factor * dot(row, vector + first, i - first + 1);
        add_multiple(image + first, factor * vector[i], row, i - first);
    }
}

double im_envelope_factor(const im_envelope *matrix)
{
    double log_determinant = 0.0;
    for (size_t i = 0; i < matrix->size; i++) {
        const size_t first = matrix->first[i];
        double *row = im_envelope_row(matrix, i);
        for (size_t j = first; j < i; j++) {
            const double *above = im_envelope_row(matrix, j);
            row[j] = (row[j] - dot(row + first, above + first, j - first)) / above[j];
        }
        const double pivot = row[i] - dot(row + first, row + first, i - first);
        if (!(pivot > 0.0) || isinf(pivot)) {
            return NAN;
        }
        row[i] = sqrt(pivot);
        log_determinant += log(pivot);
    }
    return log_determinant;
}

void im_envelope_forward(const im_envelope *factor, double *vector)
{
    for (size_t i = 0; i < factor->size; i++) {
        const size_t first = factor->first[i];
        const double *row = im_envelope_row(factor, i);
        vector[i] = (vector[i] - dot(row + first, vector + first, i - first)) / row[i];
    }
}

void im_envelope_backward(const im_envelope *factor, double *vector)
{
    for (size_t i = factor->size; i-- > 0;) {
        const size_t first = factor->first[i];
        const double *row = im_envelope_row(factor, i);
        vector[i] /= row[i];
        add_multiple(vector + first, -vector[i], row + first, i - first);
    }
}

void im_envelope_solve(const im_envelope *factor, double *vector)
{
    im_envelope_forward(factor, vector);
    im_envelope_backward(factor, vector);
}

/* Takahashi's recurrence. With l the column of L below its diagonal element d, and Z the part of
 * the inverse below and beyond, the inverse has the column -Z l / d and the diagonal element
 * (1 + l' Z l) / d^2. Both need Z only where l is not zero, which is inside the envelope. */
void im_envelope_invert(const im_envelope *factor, const im_envelope *inverse)
{
    double *column = inverse->work;
    double *image = inverse->work + inverse->width;
    for (size_t j = factor->size; j-- > 0;) {
        size_t count = 0;
        for (size_t i = j + 1; i < factor->size && factor->first[i] <= j; i++, count++) {
            const double *row = im_envelope_row(inverse, i) + j + 1;
            column[count] = im_envelope_row(factor, i)[j];
            image[count] = dot(row, column, count + 1);
            add_multiple(image, column[count], row, count);
        }
        const double diagonal = im_envelope_row(factor, j)[j];
        for (size_t k = 0; k < count; k++) {
            im_envelope_row(inverse, j + 1 + k)[j] = -image[k] / diagonal;
        }
        im_envelope_row(inverse, j)[j] = (1.0 + dot(column, image, count)) / (diagonal * diagonal);
    }
}
