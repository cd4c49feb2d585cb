#include "numerics/anderson.h"

#include "numerics/gsl_errors.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

/* Rows of this size, relative to their columns, keep the least-squares problem regular. */
static const double RIDGE = 1e-9;

im_status im_anderson_init(im_anderson *mixer, size_t size, size_t depth, im_pool *pool,
                           im_error *error)
{
    *mixer = (im_anderson){.size = size,
                           .depth = depth,
                           .points = im_pool_doubles(pool, (depth + 1) * size),
                           .residuals = im_pool_doubles(pool, (depth + 1) * size),
                           .matrix = im_pool_doubles(pool, (size + depth) * depth),
                           .work = im_pool_doubles(pool, 2 * (size + depth) + 2 * depth)};
    im_gsl_return_errors();
    return pool->failed ? im_fail_memory(error) : IM_OK;
}

/* The vector from `back` steps ago. */
static double *recent(const im_anderson *mixer, double *history, size_t back)
{
    return history + (mixer->seen - 1 - back) % (mixer->depth + 1) * mixer->size;
}

/* The shares s that minimise |f - sum of s[j] (f - f from j + 1 steps ago)|, or NULL. */
static const double *best_shares(im_anderson *mixer, size_t count)
{
    const size_t rows = mixer->size + count;
    const double *residual = recent(mixer, mixer->residuals, 0);
    memset(mixer->matrix, 0, rows * count * sizeof(double));
    for (size_t j = 0; j < count; j++) {
        const double *earlier = recent(mixer, mixer->residuals, j + 1);
        for (size_t i = 0; i < mixer->size; i++) {
            mixer->matrix[i * count + j] = residual[i] - earlier[i];
        }
        mixer->matrix[(mixer->size + j) * count + j] =
            RIDGE * cblas_dnrm2((int)mixer->size, mixer->matrix + j, (int)count) + GSL_DBL_MIN;
    }
    memcpy(mixer->work, residual, mixer->size * sizeof(double));
    memset(mixer->work + mixer->size, 0, count * sizeof(double));
    gsl_matrix_view matrix = gsl_matrix_view_array(mixer->matrix, rows, count);
    gsl_vector_view target = gsl_vector_view_array(mixer->work, rows);
    gsl_vector_view left = gsl_vector_view_array(mixer->work + rows, rows);
    gsl_vector_view reflectors = gsl_vector_view_array(mixer->work + 2 * rows, count);
    gsl_vector_view shares = gsl_vector_view_array(mixer->work + 2 * rows + count, count);
    const bool solved = gsl_linalg_QR_decomp(&matrix.matrix, &reflectors.vector) == GSL_SUCCESS &&
                        gsl_linalg_QR_lssolve(&matrix.matrix, &reflectors.vector, &target.vector,
                                              &shares.vector, &left.vector) == GSL_SUCCESS;
    return solved ? shares.vector.data : NULL;
}

void im_anderson_step(im_anderson *mixer, double *point, const double *image, double damping)
{
    const size_t count = mixer->seen < mixer->depth ? mixer->seen : mixer->depth;
    mixer->seen++;
    double *latest = recent(mixer, mixer->points, 0);
    double *residual = recent(mixer, mixer->residuals, 0);
    for (size_t i = 0; i < mixer->size; i++) {
        latest[i] = point[i];
        residual[i] = image[i] - point[i];
        point[i] += damping * residual[i];
    }
    const double *shares = count > 0 ? best_shares(mixer, count) : NULL;
    for (size_t j = 0; shares != NULL && j < count; j++) {
        const double *earlier = recent(mixer, mixer->points, j + 1);
        const double *its_residual = recent(mixer, mixer->residuals, j + 1);
        for (size_t i = 0; i < mixer->size; i++) {
            point[i] -=
                shares[j] * (latest[i] - earlier[i] + damping * (residual[i] - its_residual[i]));
        }
    }
}
