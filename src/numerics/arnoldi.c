#include "numerics/arnoldi.h"

#include "core/pool.h"
#include "numerics/gsl_errors.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_complex_math.h>
#include <gsl/gsl_eigen.h>
#include <math.h>

/* Of the power's eigenvalue, relative: the residual, and the change made by the last vector. */
static const double TOLERANCE = 1e-5;
/* An image with less than this share outside the basis adds nothing to it. */
static const double SPANNED = 1e-12;

typedef struct {
    const im_step_map *map;
    int size;
    im_pool pool;
    double *ignored; /* of unit length */
    size_t count;
    double **basis;
    double *hessenberg; /* column j, of most_vectors + 1 values, is the image of basis[j] */
    double *matrix, *values, *vectors; /* workspace for its eigenproblem */
    gsl_complex value;                 /* the leading Ritz value */
    const double *weights;             /* of its vector in the basis, complex, `count` apart */
} arnoldi;

static double normalise(int size, double *vector)
{
    const double length = cblas_dnrm2(size, vector, 1);
    cblas_dscal(size, length > 0.0 ? 1.0 / length : 0.0, vector, 1);
    return length;
}

static double remove_share(int size, const double *direction, double *vector)
{
    const double share = direction != NULL ? cblas_ddot(size, direction, 1, vector, 1) : 0.0;
    if (direction != NULL) {
        cblas_daxpy(size, -share, direction, 1, vector, 1);
    }
    return share;
}

/* Gram and Schmidt, twice. Gives the vector's coordinates, the last in its own new direction. */
static void orthonormalise(const arnoldi *at, double *vector, double *column)
{
    const double length = cblas_dnrm2(at->size, vector, 1);
    for (int round = 0; round < 2; round++) {
        remove_share(at->size, at->ignored, vector);
        for (size_t i = 0; i < at->count; i++) {
            column[i] += remove_share(at->size, at->basis[i], vector);
        }
    }
    const double rest = normalise(at->size, vector);
    column[at->count] = rest > SPANNED * length ? rest : 0.0;
}

static im_status find_ritz_pair(arnoldi *at, im_error *error)
{
    const size_t count = at->count;
    for (size_t i = 0; i < count * count; i++) {
        at->matrix[i] = at->hessenberg[i % count * (at->map->most_vectors + 1) + i / count];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(at->matrix, count, count);
    gsl_vector_complex_view values = gsl_vector_complex_view_array(at->values, count);
    gsl_matrix_complex_view vectors = gsl_matrix_complex_view_array(at->vectors, count, count);
    gsl_eigen_nonsymmv_workspace *work = gsl_eigen_nonsymmv_alloc(count);
    if (work == NULL) {
        return im_fail_memory(error);
    }
    const int failure = gsl_eigen_nonsymmv(&matrix.matrix, &values.vector, &vectors.matrix, work);
    gsl_eigen_nonsymmv_free(work);
    if (failure != GSL_SUCCESS) {
        return im_fail(error, IM_NUMERICAL_ERROR, "the eigenvalues did not converge");
    }
    gsl_eigen_nonsymmv_sort(&values.vector, &vectors.matrix, GSL_EIGEN_SORT_ABS_DESC);
    at->value = gsl_vector_complex_get(&values.vector, 0);
    at->weights = at->vectors;
    return IM_OK;
}

/* Extends the basis until the Ritz value settles. Gives its relative error. */
static im_status iterate(arnoldi *at, double *next, double *uncertainty, im_error *error)
{
    const im_step_map *map = at->map;
    *uncertainty = INFINITY;
    while (*uncertainty > TOLERANCE && at->count < map->most_vectors) {
        double *column = at->hessenberg + at->count * (map->most_vectors + 1);
        const double *vector = at->basis[at->count++] = next;
        next = im_pool_doubles(&at->pool, map->size);
        im_status status = next != NULL ? map->apply(map->data, map->stride, vector, next, error)
                                        : im_fail_memory(error);
        if (status != IM_OK) {
            return status;
        }
        orthonormalise(at, next, column);
        const gsl_complex before = at->value;
        status = isfinite(column[0])
                     ? find_ritz_pair(at, error)
                     : im_fail(error, IM_NUMERICAL_ERROR, "the linearised map overflows");
        if (status != IM_OK) {
            return status;
        }
        const double *last = at->weights + 2 * (at->count - 1) * at->count;
        const double change = hypot(GSL_REAL(at->value) - GSL_REAL(before),
                                    fabs(GSL_IMAG(at->value)) - fabs(GSL_IMAG(before)));
        *uncertainty = column[at->count] == 0.0
                           ? 0.0
                           : fmax(column[at->count] * hypot(last[0], last[1]), change) /
                                 gsl_complex_abs(at->value);
    }
    return IM_OK;
}

/* The power's eigenvalue leaves the angle of one step open by multiples of 2 pi / stride.
 * Rayleigh's quotient for a single step tells which is meant. */
static im_status find_frequency(arnoldi *at, double *frequency, im_error *error)
{
    const im_step_map *map = at->map;
    double *parts[] = {im_pool_doubles(&at->pool, map->size),
                       im_pool_doubles(&at->pool, map->size)};
    double *image = im_pool_doubles(&at->pool, map->size);
    if (at->pool.failed) {
        return im_fail_memory(error);
    }
    for (size_t i = 0; i < 2 * at->count; i++) {
        cblas_daxpy(at->size, at->weights[i / 2 * 2 * at->count + i % 2], at->basis[i / 2], 1,
                    parts[i % 2], 1);
    }
    double quotient[2] = {0.0, 0.0};
    for (size_t part = 0; part < 2; part++) {
        const im_status status = map->apply(map->data, 1, parts[part], image, error);
        if (status != IM_OK) {
            return status;
        }
        quotient[0] += cblas_ddot(at->size, parts[part], 1, image, 1);
        quotient[1] +=
            (part == 0 ? -1.0 : 1.0) * cblas_ddot(at->size, parts[1 - part], 1, image, 1);
    }
    const double stride = (double)map->stride;
    const double angle = gsl_complex_arg(at->value);
    const double turns = round((stride * atan2(quotient[1], quotient[0]) - angle) / (2.0 * M_PI));
    *frequency = fabs(angle + 2.0 * M_PI * turns) / stride;
    return IM_OK;
}

im_status im_leading_mode(const im_step_map *map, const double *start, im_mode *mode,
                          im_error *error)
{
    const size_t most = map->most_vectors;
    arnoldi at = {.map = map, .size = (int)map->size};
    at.basis = im_pool_alloc(&at.pool, most, sizeof *at.basis);
    at.hessenberg = im_pool_doubles(&at.pool, most * (most + 1));
    at.matrix = im_pool_doubles(&at.pool, most * most);
    at.values = im_pool_doubles(&at.pool, 2 * most);
    at.vectors = im_pool_doubles(&at.pool, 2 * most * most);
    if (map->ignored != NULL) {
        at.ignored = im_pool_copy(&at.pool, map->ignored, map->size, sizeof(double));
    }
    double *first = im_pool_copy(&at.pool, start, map->size, sizeof *start);
    *mode = (im_mode){.rate = -INFINITY, .converged = true};
    im_status status = at.pool.failed ? im_fail_memory(error) : IM_OK;
    double length = 0.0;
    if (status == IM_OK) {
        im_gsl_return_errors();
        if (at.ignored != NULL) {
            normalise(at.size, at.ignored);
        }
        orthonormalise(&at, first, &length);
    }
    double uncertainty = 0.0;
    if (length > 0.0) {
        status = iterate(&at, first, &uncertainty, error);
    }
    if (status == IM_OK && gsl_complex_abs(at.value) > 0.0) {
        mode->rate = log(gsl_complex_abs(at.value)) / (double)map->stride;
        mode->error = log1p(fmax(uncertainty, TOLERANCE)) / (double)map->stride;
        mode->converged = uncertainty <= TOLERANCE;
        status = find_frequency(&at, &mode->frequency, error);
    }
    im_pool_free(&at.pool);
    return status;
}
