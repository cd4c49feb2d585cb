#include "support/stable.h"

#include <math.h>

enum { OLDEST = 125, SLICES = 4000 };

double stable_hazard(double age)
{
    return 0.002 + 5e-5 * exp(0.09 * age);
}

static double survival(double age)
{
    return exp(-0.002 * age - 5e-5 / 0.09 * expm1(0.09 * age));
}

/* Of exp(-growth a) l(a), or of the deaths from it, by the midpoint rule. */
static double integral(double lower, double upper, double growth, bool of_deaths)
{
    const double width = (fmin(upper, OLDEST) - lower) / SLICES;
    double sum = 0.0;
    for (int i = 0; i < SLICES; i++) {
        const double age = lower + (i + 0.5) * width;
        sum += width * exp(-growth * age) * survival(age) * (of_deaths ? stable_hazard(age) : 1.0);
    }
    return sum;
}

double stable_expectancy(double age)
{
    return integral(age, OLDEST, 0.0, false) / survival(age);
}

static im_bins by_age(stable_design design, double factor, bool of_deaths, im_pool *pool)
{
    im_bins bins = {.count = (size_t)(design.open_age / design.width) + 1};
    bins.bin = im_pool_alloc(pool, bins.count, sizeof(im_bin));
    for (size_t i = 0; i < bins.count; i++) {
        const double lower = (double)i * design.width;
        const double upper = i + 1 < bins.count ? lower + design.width : INFINITY;
        bins.bin[i] =
            (im_bin){lower, upper, factor * integral(lower, upper, design.growth, of_deaths)};
    }
    return bins;
}

/* The integral of exp(growth t) over [from, to]. */
static double grown(double growth, double from, double to)
{
    return growth == 0.0 ? to - from : (exp(growth * to) - exp(growth * from)) / growth;
}

im_census *stable_counts(stable_design design)
{
    const double births = 1e5;
    im_census *census = im_census_create();
    im_pool *pool = &census->pool;
    im_counts *counts = &census->counts;
    census->kind = IM_COUNTS;
    *counts = (im_counts){.date = {2000.0, 2000.0 + design.interval}};
    counts->population[IM_FIRST][IM_MALE] = by_age(design, births, false, pool);
    counts->population[IM_SECOND][IM_MALE] =
        by_age(design, births * exp(design.growth * design.interval), false, pool);
    counts->deaths[IM_MALE] =
        by_age(design, births * grown(design.growth, 0.0, design.interval), true, pool);
    im_bins *years = &counts->births[IM_MALE];
    years->count = design.births ? (size_t)ceil(design.interval) : 0;
    years->bin = im_pool_alloc(pool, years->count, sizeof(im_bin));
    for (size_t i = 0; i < years->count; i++) {
        const double year = (double)i;
        years->bin[i] =
            (im_bin){2000.0 + year, 2001.0 + year, births * grown(design.growth, year, year + 1.0)};
    }
    return census;
}
