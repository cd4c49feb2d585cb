#include "inverse/strip/iterates.h"

#include "numerics/difference.h"

#include <math.h>
#include <string.h>

void im_iterates_init(im_iterates *iterates, const im_scheme *scheme, const double *start,
                      im_pool *pool)
{
    const size_t ages = scheme->problem->grid.ages;
    *iterates = (im_iterates){.hazards = im_pool_doubles(pool, scheme->size)};
    for (size_t row = 0; iterates->hazards != NULL && row < scheme->rows; row++) {
        memcpy(iterates->hazards + row * ages, start, ages * sizeof *start);
    }
}

double im_largest_change(const im_scheme *scheme, const double *before, const double *after)
{
    const im_grid grid = scheme->problem->grid;
    double largest = 0.0;
    for (size_t i = 1; i < scheme->size; i++) {
        const double hazard = (after[i] - after[i - 1]) / grid.step;
        const double earlier = (before[i] - before[i - 1]) / grid.step;
        if (i % grid.ages > 0 && isfinite(hazard - earlier)) {
            largest = fmax(largest, fabs(hazard - earlier) / fmax(1.0, fabs(hazard)));
        }
    }
    return largest;
}

double im_iterates_add(im_iterates *iterates, const im_scheme *scheme, const double *before,
                       const double *after, im_pool *pool)
{
    const im_grid grid = scheme->problem->grid;
    const size_t place = iterates->count + 1;
    double *change = im_pool_extend(pool, iterates->change, iterates->count, sizeof(double));
    double *hazards = im_pool_extend(pool, iterates->hazards, place, scheme->size * sizeof(double));
    if (pool->failed) {
        return NAN;
    }
    iterates->change = change;
    iterates->hazards = hazards;
    for (size_t row = 0; row < scheme->rows; row++) {
        if (im_scheme_seeks(scheme, row)) {
            im_differentiate(after + row * grid.ages, NULL, grid.ages, grid.step,
                             hazards + place * scheme->size + row * grid.ages, NULL);
        }
    }
    change[iterates->count] = im_largest_change(scheme, before, after);
    return change[iterates->count++];
}

/* The geometric mean of the last few ratios of changes, as the ratio itself may swing. The first
 * change measures only the starting guess, and the last may be mere rounding. */
double im_iterates_contraction(const im_iterates *iterates)
{
    enum { MOST_RATIOS = 6 };
    const double rounding = 1e-12;
    const double *change = iterates->change;
    size_t count = iterates->count;
    while (count > 2 && change[count - 1] < rounding) {
        count--;
    }
    if (count < 2) {
        return NAN;
    }
    const size_t ratios = count == 2 ? 1 : count - 2 < MOST_RATIOS ? count - 2 : MOST_RATIOS;
    return pow(change[count - 1] / change[count - 1 - ratios], 1.0 / (double)ratios);
}

void im_iterates_store(const im_iterates *iterates, const im_scheme *scheme, size_t patch,
                       im_record *record)
{
    const size_t ages = scheme->problem->grid.ages;
    const size_t count = iterates->count;
    im_record_axis(record, 0.0, 1.0, count + 1, "1", "iterates/sweep");
    for (size_t row = patch; row < scheme->rows; row += im_populations(scheme->problem)) {
        double *stored =
            im_scheme_seeks(scheme, row)
                ? im_record_reserve(record,
                                    im_matrix(count + 1, "iterates/sweep", ages, "age", "1/year"),
                                    "iterates/%s", im_sex_name(im_sex_of_row(scheme, row)))
                : NULL;
        for (size_t sweep = 0; stored != NULL && sweep <= count; sweep++) {
            memcpy(stored + sweep * ages, iterates->hazards + sweep * scheme->size + row * ages,
                   ages * sizeof *stored);
        }
    }
    im_record_axis(record, 1.0, 1.0, count, "1", "diagnostics/sweep");
    im_record_array(record, iterates->change, im_vector(count, "diagnostics/sweep", "1/year"),
                    "diagnostics/change");
    im_record_number(record, im_iterates_contraction(iterates), "1", "diagnostics/contraction");
    im_record_integer(record, (long)iterates->accelerated_from, "diagnostics/accelerated_from");
}
