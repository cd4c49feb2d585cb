#include "demography/from_hazard.h"

#include "core/sex.h"
#include "demography/closure.h"
#include "demography/life_table.h"
#include "numerics/interpolate.h"
#include "numerics/quadrature.h"

#include <math.h>

enum { SAMPLES = 33 };

/* The years lived between two ages, per person alive at the first. */
static double years_lived(const im_interpolant *cumulative, double from, double to)
{
    const double step = (to - from) / (SAMPLES - 1);
    const double at_start = im_interpolate(cumulative, from, 0.0);
    double survival[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        const double rise = im_interpolate(cumulative, from + (double)i * step, 0.0) - at_start;
        survival[i] = exp(-fmax(0.0, rise));
    }
    return im_integral(survival, SAMPLES, step);
}

static void fill_rows(const im_interpolant *cumulative, double youngest, double oldest,
                      double limit, im_life_table *table)
{
    const size_t open = table->rows - 1;
    for (size_t row = (size_t)ceil(youngest - 1e-9); row < open; row++) {
        const double age = (double)row;
        const double rise =
            im_interpolate(cumulative, age + 1.0, 0.0) - im_interpolate(cumulative, age, 0.0);
        const double dying = -expm1(-fmax(0.0, rise));
        const double ax = (years_lived(cumulative, age, age + 1.0) - (1.0 - dying)) / dying;
        table->column[IM_QX][row] = dying;
        table->column[IM_AX][row] = dying > 1e-9 ? fmin(1.0, fmax(1e-9, ax)) : 0.5;
    }
    /* Past the last known age, the mean hazard of the open group holds until the limit;
     * unless that would decide ex. */
    const double start = fmax((double)open, youngest);
    const double rise =
        fmax(0.0, im_interpolate(cumulative, oldest, 0.0) - im_interpolate(cumulative, start, 0.0));
    const double tail = fmin(limit - oldest, (oldest - start) / rise);
    const double alive =
        exp(im_interpolate(cumulative, youngest, 0.0) - im_interpolate(cumulative, oldest, 0.0));
    const bool stops_early = alive * (limit - oldest) > 0.01 * limit;
    table->column[IM_MX][open] =
        stops_early ? NAN : 1.0 / (years_lived(cumulative, start, oldest) + exp(-rise) * tail);
}

/* The nearest sequence that never falls, by pooling adjacent violators. Merely dropping the falls
 * of a noisy L would keep its false rises, and shorten every life. */
static void make_rising(double *values, size_t count, size_t *lengths)
{
    size_t pools = 0;
    for (size_t i = 0; i < count; i++) {
        values[pools] = values[i];
        lengths[pools++] = 1;
        for (; pools > 1 && values[pools - 2] > values[pools - 1]; pools--) {
            lengths[pools - 2] += lengths[pools - 1];
            values[pools - 2] += (values[pools - 1] - values[pools - 2]) *
                                 (double)lengths[pools - 1] / (double)lengths[pools - 2];
        }
    }
    while (pools-- > 0) {
        for (size_t i = 0; i < lengths[pools]; i++) {
            values[--count] = values[pools];
        }
    }
}

im_status im_life_table_from_cumulative(im_grid grid, double limit, const double *cumulative,
                                        int sex, im_pool *pool, im_life_table *table,
                                        im_error *error)
{
    *table = (im_life_table){0};
    double *ages = im_pool_doubles(pool, grid.ages);
    double *rising = im_pool_doubles(pool, grid.ages);
    size_t *lengths = im_pool_alloc(pool, grid.ages, sizeof *lengths);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    size_t count = 0;
    for (size_t i = 0; i < grid.ages; i++) {
        ages[count] = im_grid_age(grid, i);
        rising[count] = cumulative[i];
        count += isfinite(cumulative[i]) ? 1 : 0;
    }
    if (count < 2 || 2 * count < (size_t)((ages[count - 1] - ages[0]) / grid.step)) {
        return IM_OK;
    }
    const double oldest = ages[count - 1];
    const im_status status =
        im_life_table_init(table, pool, 0.0, (size_t)ceil(oldest - 1e-9), IM_EX, error);
    if (status != IM_OK) {
        return status;
    }
    make_rising(rising, count, lengths);
    im_interpolant *curve = im_interpolant_1d(ages, rising, count);
    if (curve == NULL) {
        return im_fail_memory(error);
    }
    fill_rows(curve, ages[0], oldest, fmax(limit, oldest), table);
    im_interpolant_free(curve);
    im_life_table_complete(table, sex);
    return IM_OK;
}

im_status im_life_table_from_yearly(double *hazard, size_t first, int sex, im_pool *pool,
                                    im_life_table *table, im_notes *notes, im_error *error)
{
    while (first < IM_LAST_AGE && isnan(hazard[first])) {
        first++;
    }
    size_t end = first;
    while (end < IM_LAST_AGE && !isnan(hazard[end])) {
        end++;
    }
    if (!im_extend_by_kannisto(hazard, first, end, IM_LAST_AGE + 1)) {
        return im_fail(
            error, IM_BAD_INPUT,
            "no old %s cohort shrinks between the censuses, so no life table can be closed",
            im_sex_name(sex));
    }
    const im_status status = im_life_table_init(table, pool, 0.0, IM_LAST_AGE + 1, IM_EX, error);
    if (status != IM_OK) {
        return status;
    }
    for (size_t age = first; age < IM_LAST_AGE; age++) {
        table->column[IM_QX][age] = -expm1(-fmax(0.0, hazard[age]));
    }
    table->column[IM_MX][IM_LAST_AGE] = hazard[IM_LAST_AGE];
    im_life_table_complete(table, sex);
    im_notes_add(notes, IM_REMARK, "rates from age %zu on are extrapolated with Kannisto's curve",
                 end);
    return IM_OK;
}
