#include "model/thin.h"

static size_t thinned(size_t nodes, size_t stride)
{
    return (nodes - 1) / stride + 1;
}

static void thin_table(double *values, size_t rows, size_t row_stride, size_t columns,
                       size_t stride)
{
    double *kept = values;
    for (size_t row = 0; values != NULL && row < rows; row += row_stride) {
        for (size_t column = 0; column < columns; column += stride) {
            *kept++ = values[row * columns + column];
        }
    }
}

/* The coarse nodes that enclose a run of fine ones. */
static im_run enclosing(im_run fine, size_t stride, size_t ages)
{
    const size_t first = fine.first / stride;
    const size_t last = (fine.first + fine.count - 2) / stride + 1;
    return (im_run){first, (last < ages ? last + 1 : ages) - first};
}

static double *thin_kernel(const double *fine, const im_two_sex *from, const im_two_sex *to,
                           size_t stride, im_pool *pool)
{
    double *coarse =
        fine != NULL ? im_pool_doubles(pool, to->fathers.count * to->mothers.count) : NULL;
    for (size_t i = 0; coarse != NULL && i < to->fathers.count * to->mothers.count; i++) {
        /* An age below the fine run wraps round, and so fails the test like one above it. */
        const size_t a = (to->fathers.first + i / to->mothers.count) * stride - from->fathers.first;
        const size_t b = (to->mothers.first + i % to->mothers.count) * stride - from->mothers.first;
        const bool inside = a < from->fathers.count && b < from->mothers.count;
        coarse[i] = inside ? fine[a * from->mothers.count + b] : 0.0;
    }
    return coarse;
}

static void thin_model(im_two_sex *model, size_t stride, size_t ages, im_pool *pool)
{
    const im_two_sex fine = *model;
    model->gestation /= stride;
    model->fathers = enclosing(fine.fathers, stride, ages);
    model->mothers = enclosing(fine.mothers, stride, ages);
    model->k = thin_kernel(fine.k, &fine, model, stride, pool);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        model->beta[sex].by_ages = thin_kernel(fine.beta[sex].by_ages, &fine, model, stride, pool);
        thin_table(model->fetal[sex], 1, 1, fine.gestation + 1, stride);
    }
}

void im_thin_census(im_census *census, double *const cumulative[IM_SEXES], size_t stride)
{
    im_densities *densities = &census->densities;
    const size_t ages = densities->grid.ages;
    const size_t rows = im_populations(densities);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        thin_table(densities->census[sex], rows, 1, ages, stride);
        thin_table(densities->history[sex], rows * im_history_rows(densities),
                   densities->model != NULL ? stride : 1, ages, stride);
        thin_table(densities->crowding[sex], rows, 1, ages, stride);
        thin_table(densities->births[sex], rows, 1, densities->interval + 1, stride);
        thin_table(census->truth.hazard[sex], rows, 1, ages, stride);
        thin_table(cumulative[sex], rows, 1, ages, stride);
    }
    thin_table(densities->emigration, rows, 1, ages, stride);
    thin_table(census->truth.pregnant, 1, 1, ages, stride);
    densities->grid = (im_grid){densities->grid.step * (double)stride, thinned(ages, stride)};
    densities->interval /= stride;
    census->truth.grid = densities->grid;
    if (densities->model != NULL) {
        thin_model(densities->model, stride, densities->grid.ages, &census->pool);
    }
}
