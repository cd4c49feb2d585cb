#include "io/scenario/kernel.h"

#include "core/limits.h"
#include "io/scenario/factors.h"

#include <math.h>

/* The support is first looked for on about this many points a side. */
enum { COARSE_POINTS = 222 };

/* A limit from inside is taken this many steps from the node. */
static const double NUDGE = 1e-9;

/* The cells of the grid, on each of the two axes, in which the kernel was seen to be positive. */
typedef struct {
    bool found;
    size_t low[2], high[2];
} box;

static bool is_positive_in(im_coefficient *kernel, im_grid grid, const size_t cell[2])
{
    const double middle[2] = {((double)cell[0] + 0.5) * grid.step,
                              ((double)cell[1] + 0.5) * grid.step};
    return im_coefficient_value(kernel, middle) > 0.0;
}

static box scan(im_coefficient *kernel, im_grid grid, size_t stride)
{
    box seen = {.low = {grid.ages, grid.ages}};
    for (size_t a = stride / 2; a + 1 < grid.ages; a += stride) {
        for (size_t b = stride / 2; b + 1 < grid.ages; b += stride) {
            const size_t cell[2] = {a, b};
            const bool inside =
                a >= seen.low[0] && a <= seen.high[0] && b >= seen.low[1] && b <= seen.high[1];
            if (inside || !is_positive_in(kernel, grid, cell)) {
                continue;
            }
            seen.found = true;
            for (int axis = 0; axis < 2; axis++) {
                seen.low[axis] = cell[axis] < seen.low[axis] ? cell[axis] : seen.low[axis];
                seen.high[axis] = cell[axis] > seen.high[axis] ? cell[axis] : seen.high[axis];
            }
        }
    }
    return seen;
}

/* Whether the kernel is positive anywhere along one line of cells across the box. */
static bool line_is_positive(im_coefficient *kernel, im_grid grid, const box *seen, int axis,
                             size_t line)
{
    size_t cell[2];
    cell[axis] = line;
    for (cell[!axis] = seen->low[!axis]; cell[!axis] <= seen->high[!axis]; cell[!axis]++) {
        if (is_positive_in(kernel, grid, cell)) {
            return true;
        }
    }
    return false;
}

static void grow(im_coefficient *kernel, im_grid grid, box *seen)
{
    for (bool grew = true; grew;) {
        grew = false;
        for (int axis = 0; axis < 2; axis++) {
            while (seen->low[axis] > 0 &&
                   line_is_positive(kernel, grid, seen, axis, seen->low[axis] - 1)) {
                seen->low[axis]--;
                grew = true;
            }
            while (seen->high[axis] + 2 < grid.ages &&
                   line_is_positive(kernel, grid, seen, axis, seen->high[axis] + 1)) {
                seen->high[axis]++;
                grew = true;
            }
        }
    }
}

void im_kernel_find_support(im_coefficient *kernel, im_grid grid, im_run *fathers, im_run *mothers)
{
    *fathers = *mothers = (im_run){0, 2}; /* serves for a kernel that is zero everywhere */
    size_t stride = 1 + grid.ages / COARSE_POINTS;
    box seen = scan(kernel, grid, stride);
    for (int retry = 0; !seen.found && stride > 1 && retry < 3; retry++) {
        stride /= 2;
        seen = scan(kernel, grid, stride);
    }
    if (seen.found) {
        grow(kernel, grid, &seen);
        *fathers = (im_run){seen.low[0], seen.high[0] - seen.low[0] + 2};
        *mothers = (im_run){seen.low[1], seen.high[1] - seen.low[1] + 2};
    }
}

static double age_inside(im_grid grid, im_run run, size_t i)
{
    const double nudge = i == 0 ? NUDGE : i + 1 == run.count ? -NUDGE : 0.0;
    return ((double)(run.first + i) + nudge) * grid.step;
}

double *im_kernel_sample(im_coefficient *kernel, im_grid grid, im_run fathers, im_run mothers)
{
    if (kernel == NULL) {
        return NULL;
    }
    im_scenario *scenario = kernel->scenario;
    if (fathers.count * mothers.count > IM_MOST_VALUES) {
        im_scenario_fail(scenario, kernel->section, kernel->key,
                         "%zu by %zu ages are more than the limit of %d values; use a larger step",
                         fathers.count, mothers.count, IM_MOST_VALUES);
        return NULL;
    }
    double *values = im_pool_doubles(&scenario->census->pool, fathers.count * mothers.count);
    double *by_mother = im_pool_filled(&scenario->pool, mothers.count, NAN);
    im_factors factors;
    const bool is_product = im_factors_split(kernel, &factors) && im_scenario_ok(scenario);
    for (size_t b = 0; is_product && b < mothers.count; b++) {
        by_mother[b] =
            im_formula_value(factors.second, (const double[]){0.0, age_inside(grid, mothers, b)});
    }
    for (size_t a = 0; im_scenario_ok(scenario) && a < fathers.count; a++) {
        double ages[2] = {age_inside(grid, fathers, a), 0.0};
        const double by_father = is_product ? im_formula_value(factors.first, ages) : NAN;
        for (size_t b = 0; b < mothers.count; b++) {
            ages[1] = age_inside(grid, mothers, b);
            const double product =
                is_product ? by_father * by_mother[b] * im_formula_value(factors.both, ages) : NAN;
            /* Anything doubtful goes to the whole formula, which reports what is wrong. */
            values[a * mothers.count + b] =
                product >= 0.0 && isfinite(product) ? product : im_coefficient_value(kernel, ages);
        }
    }
    im_factors_free(&factors);
    return values;
}
