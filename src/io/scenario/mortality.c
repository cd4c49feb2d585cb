#include "io/scenario/mortality.h"

#include "numerics/adaptive.h"

#include <math.h>

typedef struct {
    im_coefficient *hazard;
    im_grid grid;
    const double *cumulative;
} survival_curve;

static double hazard_at(double age, void *coefficient)
{
    return im_coefficient_value(coefficient, &age);
}

static double survival_at(void *data, double age)
{
    const survival_curve *curve = data;
    const double node = floor(age / curve->grid.step + 1e-9);
    if (!(node >= 0.0)) {
        return isnan(node) ? NAN : 1.0;
    }
    if (node >= (double)(curve->grid.ages - 1)) {
        const bool at_limit = age / curve->grid.step < (double)(curve->grid.ages - 1) + 1e-9;
        return at_limit ? exp(-curve->cumulative[curve->grid.ages - 1]) : 0.0;
    }
    const double below = node * curve->grid.step;
    const double rest = age - below > 1e-9 * curve->grid.step
                            ? im_adaptive_integral(hazard_at, curve->hazard, below, age)
                            : 0.0;
    return exp(-(curve->cumulative[(size_t)node] + rest));
}

im_mortality im_mortality_sample(im_coefficient *hazard, im_grid grid, double max_age,
                                 const char *survival_name)
{
    if (hazard == NULL) {
        return (im_mortality){0};
    }
    im_scenario *scenario = hazard->scenario;
    const im_mortality mortality = {im_pool_doubles(&scenario->census->pool, grid.ages),
                                    im_pool_doubles(&scenario->census->pool, grid.ages)};
    for (size_t i = 0; im_scenario_ok(scenario) && i < grid.ages; i++) {
        /* Rounding must not carry the last node past a pole at the limit, nor leave it short. */
        const bool at_limit = im_grid_age(grid, i) > max_age - 1e-6 * grid.step;
        const double age = at_limit ? max_age : im_grid_age(grid, i);
        hazard->may_be_infinite = i == 0 || at_limit;
        mortality.hazard[i] = hazard_at(age, hazard);
        hazard->may_be_infinite = false;
        if (i > 0) {
            mortality.cumulative[i] =
                isinf(mortality.hazard[i])
                    ? INFINITY
                    : mortality.cumulative[i - 1] +
                          im_adaptive_integral(hazard_at, hazard, im_grid_age(grid, i - 1), age);
        }
    }
    if (survival_name != NULL) {
        const survival_curve curve = {hazard, grid, mortality.cumulative};
        im_scenario_define(scenario,
                           (im_function){survival_name, survival_at, NULL,
                                         im_pool_copy(&scenario->pool, &curve, 1, sizeof curve)});
    }
    return mortality;
}
