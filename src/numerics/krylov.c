#include "numerics/krylov.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

/* What is left of a vector that lies in the subspace, for its length. */
static const double ROUNDING = 1e-12;

void im_krylov_init(im_krylov *space, size_t unknowns, size_t equations, size_t capacity,
                    im_linear_map map, void *context, im_pool *pool)
{
    *space = (im_krylov){.map = map,
                         .context = context,
                         .directions = im_dense_alloc(pool, capacity, unknowns),
                         .images = im_dense_alloc(pool, capacity, equations),
                         .triangle = im_dense_alloc(pool, capacity, capacity),
                         .shares = im_pool_doubles(pool, capacity)};
}

/* Takes from a vector its parts along the first `count` rows, by Gram and Schmidt's method done
 * twice. Adds their sizes to `parts`, unless that is NULL, and returns the length that is left. */
static double orthogonalise(im_dense rows, size_t count, double *vector, double *parts)
{
    const int length = (int)rows.columns;
    for (size_t i = 0; i < 2 * count; i++) {
        const double *row = im_dense_row(rows, i % count);
        const double part = cblas_ddot(length, row, 1, vector, 1);
        cblas_daxpy(length, -part, row, 1, vector, 1);
        if (parts != NULL) {
            parts[i % count] += part;
        }
    }
    return cblas_dnrm2(length, vector, 1);
}

/* Adds the part of a direction outside the subspace, if that is longer than `least`. */
static bool widen(im_krylov *space, const double *direction, double least)
{
    const size_t count = space->count;
    if (count == space->directions.rows) {
        return true;
    }
    const int unknowns = (int)space->directions.columns;
    double *added = im_dense_row(space->directions, count);
    memcpy(added, direction, (size_t)unknowns * sizeof *added);
    const double outside = orthogonalise(space->directions, count, added, NULL);
    if (!(outside > fmax(least, ROUNDING * cblas_dnrm2(unknowns, direction, 1)))) {
        return true;
    }
    cblas_dscal(unknowns, 1.0 / outside, added, 1);
    double *image = im_dense_row(space->images, count);
    if (!space->map(space->context, added, image)) {
        return false;
    }
    double *column = im_dense_row(space->triangle, count);
    memset(column, 0, count * sizeof *column);
    column[count] = orthogonalise(space->images, count, image, column);
    if (column[count] > ROUNDING * cblas_dnrm2((int)count, column, 1)) {
        cblas_dscal((int)space->images.columns, 1.0 / column[count], image, 1);
        space->count++;
    }
    return true;
}

bool im_krylov_add(im_krylov *space, const double *direction)
{
    return widen(space, direction, 0.0);
}

bool im_krylov_solve(im_krylov *space, double accuracy, double negligible, double *residual,
                     double *solution)
{
    double *shares = space->shares;
    memset(shares, 0, space->directions.rows * sizeof *shares);
    size_t count = 0;
    do {
        count = space->count;
        orthogonalise(space->images, count, residual, shares);
        const double explained = cblas_dnrm2((int)count, shares, 1);
        if (!widen(space, residual, fmax(accuracy * explained, negligible))) {
            return false;
        }
        /* A residual that hardly fell gives no new direction, but the last image does. */
        const bool stagnates = space->count == count && count > 0 &&
                               explained < cblas_dnrm2((int)space->images.columns, residual, 1);
        if (stagnates && !widen(space, im_dense_row(space->images, count - 1), accuracy)) {
            return false;
        }
    } while (space->count > count);
    memset(solution, 0, space->directions.columns * sizeof *solution);
    if (count > 0) {
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, (int)count,
                    space->triangle.values, (int)space->triangle.columns, shares, 1);
        im_dense_add_transposed(solution, -1.0, im_dense_rows(space->directions, 0, count), shares);
    }
    return true;
}
