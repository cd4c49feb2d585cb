#include "model/two_sex/refine.h"

#include "numerics/lagrange.h"

#include <math.h>

/* A table, or with one row a curve, of what cannot be negative. NULL stays NULL. */
static double *refine_amounts(const double *coarse, size_t rows, size_t columns, size_t factor,
                              im_pool *pool)
{
    if (coarse == NULL) {
        return NULL;
    }
    const size_t width = im_refined_nodes(columns, factor);
    const size_t count = im_refined_nodes(rows, factor) * width;
    im_pool scratch = {0};
    double *wide = im_pool_doubles(&scratch, rows * width);
    double *fine = im_pool_doubles(pool, count);
    pool->failed |= scratch.failed;
    if (!pool->failed) {
        im_refine_columns(coarse, rows, columns, factor, wide);
        im_refine_rows(wide, rows, width, factor, fine);
        for (size_t i = 0; i < count; i++) {
            fine[i] = fine[i] > 0.0 ? fine[i] : 0.0;
        }
    }
    im_pool_free(&scratch);
    return fine;
}

static im_run refine_run(im_run run, size_t factor)
{
    return (im_run){run.first * factor, im_refined_nodes(run.count, factor)};
}

im_densities im_two_sex_refine(const im_densities *problem, size_t factor, im_pool *pool)
{
    const im_two_sex *coarse = problem->model;
    const size_t fathers = coarse->fathers.count;
    const size_t mothers = coarse->mothers.count;
    const size_t ages = problem->grid.ages;
    im_two_sex model = {.law = coarse->law,
                        .gestation = coarse->gestation * factor,
                        .fathers = refine_run(coarse->fathers, factor),
                        .mothers = refine_run(coarse->mothers, factor),
                        .k = refine_amounts(coarse->k, fathers, mothers, factor, pool)};
    im_densities fine = {
        .grid = {problem->grid.step / (double)factor, im_refined_nodes(ages, factor)},
        .interval = problem->interval * factor};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        model.beta[sex] = (im_offspring){
            coarse->beta[sex].constant,
            refine_amounts(coarse->beta[sex].by_ages, fathers, mothers, factor, pool)};
        model.fetal[sex] =
            refine_amounts(coarse->fetal[sex], 1, coarse->gestation + 1, factor, pool);
        fine.history[sex] =
            refine_amounts(problem->history[sex], coarse->gestation + 1, ages, factor, pool);
        fine.births[sex] =
            refine_amounts(problem->births[sex], 1, problem->interval + 1, factor, pool);
    }
    fine.model = im_pool_copy(pool, &model, 1, sizeof model);
    return fine;
}

double *im_refine_cumulative(const double *cumulative, size_t ages, size_t factor, im_pool *pool)
{
    double *fine = im_pool_filled(pool, im_refined_nodes(ages, factor), INFINITY);
    size_t lived = 1;
    while (lived < ages && isfinite(cumulative[lived])) {
        lived++;
    }
    if (fine == NULL) {
        return NULL;
    }
    im_refine_rows(cumulative, lived, 1, factor, fine);
    /* Over the last step before a pole, survival falls along a straight line. */
    for (size_t i = 1; lived < ages && i < factor; i++) {
        fine[(lived - 1) * factor + i] = cumulative[lived - 1] - log1p(-(double)i / (double)factor);
    }
    return fine;
}
