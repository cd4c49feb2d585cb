#include "model/two_sex/mating.h"

#include "numerics/quadrature.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

im_status im_mating_init(im_mating *mating, const im_two_sex *model, im_grid grid, im_pool *pool,
                         im_error *error)
{
    const size_t rows = model->gestation + 1;
    const size_t pairs = model->fathers.count * model->mothers.count;
    *mating = (im_mating){.model = model,
                          .grid = grid,
                          .k = {.values = model->k},
                          .projected = im_pool_doubles(pool, rows * IM_HIGHEST_RANK),
                          .pressure = im_pool_doubles(pool, rows * model->mothers.count),
                          .divisor = im_pool_filled(pool, rows, 1.0),
                          .weighted = im_pool_doubles(pool, rows * model->fathers.count),
                          .offspring = im_pool_doubles(pool, rows * model->mothers.count),
                          .weights = im_pool_doubles(pool, grid.ages)};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        mating->fetal_survival[sex] = exp(-im_integral(model->fetal[sex], rows, grid.step));
        const double *beta = model->beta[sex].by_ages;
        double *k_beta = beta != NULL ? im_pool_doubles(pool, pairs) : NULL;
        for (size_t i = 0; k_beta != NULL && i < pairs; i++) {
            k_beta[i] = model->k[i] * beta[i];
        }
        mating->k_beta[sex].values = k_beta;
    }
    return pool->failed ? im_fail_memory(error) : IM_OK;
}

void im_mating_compress(im_mating *mating, im_pool *pool)
{
    im_kernel *const kernels[] = {&mating->k, &mating->k_beta[IM_MALE], &mating->k_beta[IM_FEMALE]};
    for (size_t i = 0; i < sizeof kernels / sizeof(im_kernel *); i++) {
        if (kernels[i]->values != NULL) {
            kernels[i]->thin = im_low_rank_of(kernels[i]->values, mating->model->fathers.count,
                                              mating->model->mothers.count, pool);
        }
    }
}

static size_t clamp(ptrdiff_t node, size_t last)
{
    return node < 0 ? 0 : (size_t)node > last ? last : (size_t)node;
}

/* A row's density over a run of ages, times quadrature weights. The run is integrated in three
 * smooth pieces: the density has a jump at a = t, and a kink at a = t - g, where births stop
 * coming from the history. */
static void weigh(const im_mating *mating, const im_profiles *profiles, size_t row, im_run ages,
                  double *weighted)
{
    if (ages.count == 0) {
        return;
    }
    const double step = mating->grid.step;
    const double *density = profiles->density + row * mating->grid.ages + ages.first;
    const size_t last = ages.count - 1;
    const ptrdiff_t now = (ptrdiff_t)(profiles->start + row) - (ptrdiff_t)ages.first;
    const bool broken = profiles->younger != NULL;
    const size_t jump = broken ? clamp(now, last) : 0;
    const size_t kink = broken ? clamp(now - (ptrdiff_t)mating->model->gestation, last) : 0;

    memset(weighted, 0, ages.count * sizeof *weighted);
    im_add_quadrature_weights(kink + 1, step, weighted);
    im_add_quadrature_weights(jump - kink + 1, step, weighted + kink);
    const double younger_weight = weighted[jump];
    im_add_quadrature_weights(last - jump + 1, step, weighted + jump);
    for (size_t i = 0; i <= last; i++) {
        weighted[i] *= density[i];
    }
    if (broken && now == (ptrdiff_t)jump) {
        weighted[jump] += younger_weight * (profiles->younger[row] - density[jump]);
    }
}

/* The integral of 2 kernel(a, b) M(a, t) over a run of fathers: one matrix product, or two thin
 * ones. */
static void integrate_fathers(im_mating *mating, const im_profiles *males, im_run fathers,
                              const im_kernel *kernel, double *result)
{
    const size_t rows = mating->model->gestation + 1;
    const size_t mothers = mating->model->mothers.count;
    if (fathers.count == 0 || mothers == 0) {
        memset(result, 0, rows * mothers * sizeof *result);
        return;
    }
    for (size_t row = 0; row < rows; row++) {
        weigh(mating, males, row, fathers, mating->weighted + row * fathers.count);
    }
    const int rank = (int)kernel->thin.rank;
    if (rank == 0) {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)rows, (int)mothers,
                    (int)fathers.count, 2.0, mating->weighted, (int)fathers.count, kernel->values,
                    (int)mothers, 0.0, result, (int)mothers);
        return;
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)rows, rank, (int)fathers.count, 2.0,
                mating->weighted, (int)fathers.count, kernel->thin.left,
                (int)mating->model->fathers.count, 0.0, mating->projected, rank);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)rows, (int)mothers, rank, 1.0,
                mating->projected, rank, kernel->thin.right, (int)mothers, 0.0, result,
                (int)mothers);
    for (size_t i = 0; i < rows * mothers; i++) {
        result[i] = result[i] < 0.0 ? 0.0 : result[i]; /* from rounding, where k vanishes */
    }
}

void im_mating_meet(im_mating *mating, const im_profiles *males)
{
    integrate_fathers(mating, males, mating->model->fathers, &mating->k, mating->pressure);
}

static double total(im_mating *mating, const im_profiles *profiles, size_t row)
{
    weigh(mating, profiles, row, (im_run){0, mating->grid.ages}, mating->weights);
    /* Not cblas_dasum, whose rounding depends on where in memory the array lies. */
    double sum = profiles->remainder != NULL ? profiles->remainder[row] : 0.0;
    for (size_t i = 0; i < mating->grid.ages; i++) {
        sum += mating->weights[i];
    }
    return sum;
}

double im_mating_rate(im_mating *mating, const im_profiles *males, const im_profiles *females,
                      double *rate)
{
    const size_t mothers = mating->model->mothers.count;
    double change = 0.0;
    for (size_t row = 0; row <= mating->model->gestation; row++) {
        if (mating->model->law == IM_HARMONIC) {
            const double people = total(mating, males, row) + total(mating, females, row);
            const double divisor = people > 0.0 ? people : 1.0;
            change = fmax(change, fabs(divisor - mating->divisor[row]) / divisor);
            mating->divisor[row] = divisor;
        }
        for (size_t b = row * mothers; b < (row + 1) * mothers; b++) {
            rate[b] = mating->pressure[b] / mating->divisor[row];
        }
    }
    return change;
}

/* (11) and (12) integrate only up to g below the age limit. */
static im_run parents_at_birth(const im_mating *mating, im_run ages)
{
    const ptrdiff_t end = (ptrdiff_t)mating->grid.ages - (ptrdiff_t)mating->model->gestation;
    return (im_run){ages.first, clamp(end - (ptrdiff_t)ages.first, ages.count)};
}

void im_mating_births(im_mating *mating, const im_profiles *males, const im_profiles *females,
                      const double *carried, double *const births[IM_SEXES])
{
    const im_two_sex *model = mating->model;
    const im_run fathers = parents_at_birth(mating, model->fathers);
    const im_run mothers = parents_at_birth(mating, model->mothers);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const bool by_ages = mating->k_beta[sex].values != NULL;
        const double *offspring = mating->pressure;
        if (by_ages || fathers.count < model->fathers.count) {
            integrate_fathers(mating, males, fathers, by_ages ? &mating->k_beta[sex] : &mating->k,
                              mating->offspring);
            offspring = mating->offspring;
        }
        const double factor =
            mating->fetal_survival[sex] * (by_ages ? 1.0 : model->beta[sex].constant);
        for (size_t row = 0; row <= model->gestation; row++) {
            weigh(mating, females, row, mothers, mating->weights);
            double sum = 0.0;
            for (size_t b = 0; b < mothers.count; b++) {
                sum += offspring[row * model->mothers.count + b] * mating->weights[b] * carried[b];
            }
            births[sex][row] = factor * sum / mating->divisor[row];
        }
    }
}
