/* The engine's births obey B(n) = the sum over k of C(k) B(n - k), where C(k) is the mean of the
 * net maternity in the cells of age k - 1 and k. That is a linear map of the births yet to come
 * from those already born, which is far smaller than the cohorts. */
#include "model/steady/lotka.h"

#include "numerics/dense.h"
#include "numerics/gsl_errors.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

enum { STRIDES_IN_A_SPAN = 4, MOST_VECTORS = 100 };

typedef struct {
    size_t lines;
    im_dense later; /* C(1), C(2), ..., one below the other, each times (1 - C(0))^-1 */
    double *now;
} recurrence;

static im_status apply(void *data, size_t steps, const double *vector, double *image,
                       im_error *error)
{
    (void)error;
    const recurrence *map = data;
    const size_t lines = map->lines;
    const size_t size = map->later.rows;
    memcpy(image, vector, size * sizeof *image);
    for (size_t step = 0; step < steps; step++) {
        memcpy(map->now, image, lines * sizeof *image);
        memmove(image, image + lines, (size - lines) * sizeof *image);
        memset(image + size - lines, 0, lines * sizeof *image);
        cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)size, (int)lines, 1.0, map->later.values,
                    (int)lines, map->now, 1, 1.0, image, 1);
    }
    return IM_OK;
}

/* C(0), C(1), ..., discounted by the growth, up to the last that is not zero. */
static im_dense kernel_of(im_renewal *run, double growth, im_pool *pool)
{
    const size_t lines = run->lines;
    const size_t cells = run->grid.ages - 1;
    im_dense kernel = im_dense_alloc(pool, (cells + 1) * lines, lines);
    double *maternity = im_pool_doubles(pool, cells * lines);
    size_t span = 1;
    for (size_t parent = 0; !pool->failed && parent < lines; parent++) {
        im_renewal_maternity(run, parent, cells, maternity);
        for (size_t i = 0; i < cells * lines; i++) {
            for (size_t k = i / lines; maternity[i] > 0.0 && k <= i / lines + 1; k++) {
                im_dense_row(kernel, k * lines + i % lines)[parent] +=
                    maternity[i] / 2.0 * exp(-growth * im_grid_age(run->grid, k));
                span = k > span ? k : span;
            }
        }
    }
    kernel.rows = (span + 1) * lines;
    return kernel;
}

/* Returns false if the newborn replace themselves within their first step. */
static bool eliminate_the_newborn(im_dense kernel, const recurrence *map, im_pool *pool)
{
    const size_t lines = map->lines;
    const im_dense inverse = im_dense_alloc(pool, lines, lines);
    gsl_permutation pivots = {lines, im_pool_alloc(pool, lines, sizeof(size_t))};
    if (pool->failed) {
        return false;
    }
    gsl_matrix_view first = gsl_matrix_view_array(kernel.values, lines, lines);
    gsl_matrix_view result = gsl_matrix_view_array(inverse.values, lines, lines);
    gsl_matrix_scale(&first.matrix, -1.0);
    gsl_matrix_add_diagonal(&first.matrix, 1.0);
    int sign = 0;
    im_gsl_return_errors();
    gsl_linalg_LU_decomp(&first.matrix, &pivots, &sign);
    if (gsl_linalg_LU_invert(&first.matrix, &pivots, &result.matrix) != GSL_SUCCESS) {
        return false;
    }
    im_dense_multiply(map->later, im_dense_rows(kernel, lines, map->later.rows), inverse, IM_AS_IS);
    return true;
}

im_status im_lotka_second_root(im_renewal *run, const im_steady *state, im_mode *mode,
                               im_error *error)
{
    im_pool pool = {0};
    const size_t lines = run->lines;
    const im_dense kernel = kernel_of(run, state->growth, &pool);
    const size_t size = kernel.rows - lines;
    recurrence births = {lines, im_dense_alloc(&pool, size, lines), im_pool_doubles(&pool, lines)};
    double *stable = im_pool_doubles(&pool, size);
    double *start = im_pool_doubles(&pool, size);
    im_status status = IM_OK;
    if (lines > 0 && eliminate_the_newborn(kernel, &births, &pool)) {
        im_dense_apply(stable, im_dense_rows(kernel, lines, size), state->births);
        for (size_t i = size; i-- > 0;) {
            start[i] = cblas_dasum((int)lines, im_dense_row(births.later, i), 1) * im_scatter(i);
            stable[i] += i + lines < size ? stable[i + lines] : 0.0;
        }
        const im_step_map map = {
            size, apply, &births, size / lines / STRIDES_IN_A_SPAN | 1U, MOST_VECTORS, stable};
        status = im_leading_mode(&map, start, mode, error);
    } else {
        status = pool.failed ? im_fail_memory(error)
                             : im_fail(error, IM_NUMERICAL_ERROR, "the step is too long");
    }
    im_pool_free(&pool);
    return status;
}
