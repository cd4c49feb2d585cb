#include "model/death_rates.h"

#include <math.h>

void im_death_rates_init(im_death_rates *rates, const im_renewal *run, im_run states, im_pool *pool)
{
    const size_t ages = run->grid.ages;
    *rates = (im_death_rates){states, im_pool_doubles(pool, ages), im_pool_doubles(pool, ages),
                              im_pool_doubles(pool, ages)};
    if (!pool->failed) {
        im_renewal_profile(run, states, rates->people);
    }
}

/* The size with which the youngest cohort began the step is known only now. */
static double newborn(const im_death_rates *rates, const im_renewal *run)
{
    double births = 0.0;
    for (size_t line = 0; line < run->lines; line++) {
        if (line - rates->states.first < rates->states.count) {
            births += run->births[line * (run->interval + 1) + run->time - 1];
        }
    }
    return births;
}

void im_death_rates_add_step(im_death_rates *rates, const im_renewal *run)
{
    if (run->time > 1) {
        rates->people[0] = newborn(rates, run);
    }
    for (size_t age = run->grid.ages - 1; age-- > 0;) {
        const double before = rates->people[age];
        const double after =
            im_renewal_people(run, im_renewal_cohort(run, age + 1, IM_OLDER_SIDE), rates->states);
        const double exposure = (before + after) / 2.0 * run->grid.step;
        if (before > 0.0) {
            rates->exposure[age] += exposure;
            rates->deaths[age] += exposure * log(before / after) / run->grid.step;
        }
        rates->people[age + 1] = after;
    }
}

static double rate_in(const im_death_rates *rates, size_t cell)
{
    return rates->deaths[cell] / rates->exposure[cell];
}

/* The parabola that has the means of three cells, at the outer end of the first. */
static double at_end(double first, double second, double third)
{
    const double value = (11.0 * first - 7.0 * second + 2.0 * third) / 6.0;
    return isfinite(value) && value > 0.0 ? value : first;
}

void im_death_rates_at_nodes(const im_death_rates *rates, im_grid grid, double *hazard)
{
    const size_t last = grid.ages - 1;
    hazard[0] = at_end(rate_in(rates, 0), rate_in(rates, 1), rate_in(rates, 2));
    hazard[last] =
        at_end(rate_in(rates, last - 1), rate_in(rates, last - 2), rate_in(rates, last - 3));
    for (size_t age = 1; age < last; age++) {
        const double below = rate_in(rates, age - 1);
        const double above = rate_in(rates, age);
        const double outer =
            age > 1 && age + 1 < last ? rate_in(rates, age - 2) + rate_in(rates, age + 1) : NAN;
        /* The cubic that has the means of four cells, kept between the inner two. */
        const double cubic = (7.0 * (below + above) - outer) / 12.0;
        hazard[age] = isfinite(cubic) ? fmax(fmin(below, above), fmin(fmax(below, above), cubic))
                      : isinf(above)  ? below
                                      : (below + above) / 2.0;
    }
}
