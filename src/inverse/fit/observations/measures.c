#include "inverse/fit/observations/measures.h"

#include <stdlib.h>
#include <string.h>

static double same(double value)
{
    return value;
}

static double log_cumulative_hazard(double probability)
{
    return log(-log1p(-probability));
}

static double probability_of(double linked)
{
    return -expm1(-exp(linked));
}

static const im_link LINEAR = {same, same};
static const im_link LOG = {log, exp};
static const im_link LOG_OF_ONE_PLUS = {log1p, expm1};
static const im_link LOG_LOG = {log_cumulative_hazard, probability_of};

static const char SOME_OVERLAP[] = "a period that lies more within one interval";

static const im_outside_measure MEASURES[] = {
    {"#q#", 0.0, 1.0, "a probability, not a rate per thousand", SOME_OVERLAP, &LOG_LOG,
     .deviation = 0.12, .fluctuation = 0.04, im_bearing_by_period, .observe = im_mortality_observe},
    {"e#", 0.0, 100.0, "years", SOME_OVERLAP, &LOG, .deviation = 0.03, .fluctuation = 0.01,
     im_bearing_by_period, .observe = im_mortality_observe},
    {"tfr", 0.3, 12.0, "children for each woman",
     "to be that of women, counted to age 50 in both censuses, and an interval without --births",
     &LOG, .deviation = 0.07, .bearing = im_fertility_bearing, .prepare = im_fertility_prepare},
    {"net_migration", -1e9, 1e9, "persons over the whole period",
     "the counts of each sex that it is for", &LINEAR, .is_total = true, .deviation = 0.0005,
     .fluctuation = 0.003, im_migration_bearing, im_migration_conflict,
     .observe = im_migration_observe},
    {"coverage", 0.3, 2.0, "the share counted, as 0.97, not the omission or a percentage",
     "the date of one census, or the dates of two successive ones, to within a year", &LOG,
     .deviation = 0.01, .bearing = im_coverage_bearing, .conflict = im_coverage_conflict,
     .observe = im_coverage_observe},
    {"hiv", 0.0, 50.0, "the percentage of adults who are infected", SOME_OVERLAP, &LOG_OF_ONE_PLUS,
     .deviation = 0.1, .bearing = im_bearing_by_period, .prepare = im_hiv_prepare},
};

static bool matches(const char *pattern, const char *name, size_t *years)
{
    for (; *pattern != '\0'; pattern++) {
        const size_t length = *pattern == '#' ? strspn(name, "0123456789") : *pattern == *name;
        if (length == 0 || length > 3) {
            return false;
        }
        if (*pattern == '#') {
            *years++ = strtoul(name, NULL, 10);
        }
        name += length;
    }
    return *name == '\0';
}

const im_outside_measure *im_measure_find(const char *name, size_t years[2])
{
    for (size_t k = 0; k < sizeof MEASURES / sizeof *MEASURES; k++) {
        size_t found[2] = {0, 0};
        if (matches(MEASURES[k].name, name, found)) {
            if (years != NULL) {
                memcpy(years, found, sizeof found);
            }
            return &MEASURES[k];
        }
    }
    return NULL;
}

/* An expectancy at an age must leave room for it within a human life. */
static im_status check_range(const im_outside_estimate *estimate, const im_outside_measure *measure,
                             const size_t years[2], im_error *error)
{
    const bool is_expectancy = measure->name[0] == 'e';
    const double most =
        is_expectancy ? fmax(10.0, measure->most - 0.9 * (double)years[0]) : measure->most;
    const double least = is_expectancy ? fmax(0.5, 10.0 - (double)years[0] / 8.0) : measure->least;
    if (years[0] + years[1] >= IM_AGES || (measure->name[0] == '#' && years[0] == 0)) {
        return im_fail(error, IM_BAD_INPUT, "%s: the ages of %s must be within 0 to %d",
                       estimate->place, estimate->measure, IM_AGES - 1);
    }
    if (!(estimate->value >= least && estimate->value <= most) ||
        !isfinite(measure->link->apply(estimate->value))) {
        return im_fail(error, IM_BAD_INPUT, "%s: %s is %g, but must be between %g and %g: %s",
                       estimate->place, estimate->measure, estimate->value, least, most,
                       measure->hint);
    }
    if (estimate->lower > estimate->value || estimate->upper < estimate->value) {
        return im_fail(error, IM_BAD_INPUT, "%s: the interval %g to %g excludes its value, %g",
                       estimate->place, estimate->lower, estimate->upper, estimate->value);
    }
    if (measure->link == &LOG_LOG && (estimate->lower < 0.0 || estimate->upper > 1.0)) {
        return im_fail(error, IM_BAD_INPUT, "%s: the interval %g to %g must be within 0 to 1: %s",
                       estimate->place, estimate->lower, estimate->upper, measure->hint);
    }
    return IM_OK;
}

im_status im_outside_estimate_check(const im_outside_estimate *estimate, im_error *error)
{
    size_t years[2];
    const im_outside_measure *measure = im_measure_find(estimate->measure, years);
    return measure != NULL
               ? check_range(estimate, measure, years, error)
               : im_fail(
                     error, IM_BAD_INPUT,
                     "%s: unknown measure \"%.60s\"; the measures are nqx (5q0, 45q15), ex (e0, "
                     "e60), tfr, net_migration, coverage and hiv",
                     estimate->place, estimate->measure);
}
