#include "io/scenario/mortality.h"

#include "core/limits.h"
#include "numerics/adaptive.h"

#include <math.h>

static double hazard_at(double age, void *coefficient)
{
    return im_coefficient_value(coefficient, &age);
}

/* Over a step that is short for the hazard, Lobatto's rule of four points agrees with its Kronrod
 * extension (Gander and Gautschi, 2000), which costs five more values than the ends. */
static double hazard_over_step(im_coefficient *hazard, double from, double to, const double ends[2])
{
    const double middle = (from + to) / 2.0;
    const double half = (to - from) / 2.0;
    const double offsets[] = {half * sqrt(2.0 / 3.0), half / sqrt(5.0)};
    double pairs[2];
    for (int i = 0; i < 2; i++) {
        pairs[i] = hazard_at(middle - offsets[i], hazard) + hazard_at(middle + offsets[i], hazard);
    }
    const double lobatto = half / 6.0 * (ends[0] + ends[1] + 5.0 * pairs[1]);
    const double kronrod = half / 1470.0 *
                           (77.0 * (ends[0] + ends[1]) + 432.0 * pairs[0] + 625.0 * pairs[1] +
                            672.0 * hazard_at(middle, hazard));
    return fabs(kronrod - lobatto) < 1e-13 ? kronrod
                                           : im_adaptive_integral(hazard_at, hazard, from, to);
}

double im_survival_to(const im_survival_curve *curve, double age)
{
    const double node = floor(age / curve->grid.step + 1e-9);
    if (!(node >= 0.0)) {
        return isnan(node) ? NAN : 1.0;
    }
    if (age > curve->limit - 1e-9 * curve->grid.step) {
        return 0.0;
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

static double survival_at(void *curve, double age)
{
    return im_survival_to(curve, age);
}

static double survival_integrand(double age, void *curve)
{
    return im_survival_to(curve, age);
}

double im_years_lived_above(im_survival_curve *curve, double age)
{
    double years = 0.0;
    for (size_t i = 1; i < curve->grid.ages; i++) {
        const double from = fmax(age, im_grid_age(curve->grid, i - 1));
        const double to = im_grid_age(curve->grid, i);
        years += from < to ? im_adaptive_integral(survival_integrand, curve, from, to) : 0.0;
    }
    return years;
}

const char *im_age_limit_key(int sex)
{
    return sex == IM_MALE ? "max_age_male" : "max_age_female";
}

double im_scenario_age_limit(im_scenario *scenario, int sex, double max_age)
{
    const char *key = im_age_limit_key(sex);
    if (im_ini_find(&scenario->ini, "model", key) == NULL) {
        return max_age;
    }
    const double limit = im_scenario_number(scenario, "model", key, NULL);
    if (limit > max_age) {
        im_scenario_fail(scenario, "model", key,
                         "%g is above max_age, %g; make that the higher of the two limits", limit,
                         max_age);
    } else if (!(limit > 0.0)) {
        im_scenario_fail(scenario, "model", key, "must be positive");
    }
    return im_scenario_ok(scenario) ? limit : max_age;
}

im_mortality im_mortality_sample(im_coefficient *hazard, im_grid grid, double max_age,
                                 const char *survival_name)
{
    return im_mortality_sample_to(hazard, grid, max_age, false, survival_name);
}

im_mortality im_mortality_sample_to(im_coefficient *hazard, im_grid grid, double max_age,
                                    bool dies_out, const char *survival_name)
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
        mortality.hazard[i] = at_limit && dies_out ? INFINITY : hazard_at(age, hazard);
        hazard->may_be_infinite = false;
        if (i > 0) {
            mortality.cumulative[i] = isinf(mortality.hazard[i])
                                          ? INFINITY
                                          : mortality.cumulative[i - 1] +
                                                hazard_over_step(hazard, im_grid_age(grid, i - 1),
                                                                 age, mortality.hazard + i - 1);
        }
    }
    if (survival_name != NULL) {
        const im_survival_curve curve = {hazard, grid, mortality.cumulative,
                                         dies_out ? max_age : INFINITY};
        im_scenario_define(scenario,
                           (im_function){survival_name, survival_at, NULL,
                                         im_pool_copy(&scenario->pool, &curve, 1, sizeof curve)});
    }
    return mortality;
}

im_survival_curve im_scenario_survival(im_scenario *scenario, int sex, double max_age)
{
    const bool is_male = sex == IM_MALE;
    const char *key = im_sex_name(sex);
    const char *published =
        im_scenario_call(scenario, is_male ? "life_table_male" : "life_table_female", "a");
    const bool is_given =
        published != NULL || im_ini_find(&scenario->ini, "mortality", key) != NULL;
    if (!is_given || !(max_age > 0.0 && max_age <= IM_OLDEST_AGE)) {
        return (im_survival_curve){0};
    }
    max_age = im_scenario_age_limit(scenario, sex, max_age);
    const im_grid years = {max_age / ceil(max_age), (size_t)ceil(max_age) + 1};
    im_coefficient *hazard =
        im_scenario_coefficient(scenario, "mortality", key, is_male ? "a" : "a|b", published);
    const im_mortality mortality =
        im_mortality_sample(hazard, years, max_age, is_male ? "survival_male" : NULL);
    return (im_survival_curve){hazard, years,
                               im_scenario_ok(scenario) ? mortality.cumulative : NULL, INFINITY};
}
