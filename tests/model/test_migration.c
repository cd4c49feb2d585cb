#include "support/runs.h"

#include <gsl/gsl_sf_gamma.h>
#include <stdio.h>

/* An antiderivative of Rogers and Castro's schedule. */
static double schedule_integral(double age)
{
    const double peak = exp(-0.4 * (age - 20.0));
    return -0.2 * exp(-0.1 * age) + 0.003 * age +
           (peak < 600.0 ? 0.06 / 0.4 * gsl_sf_gamma_inc(0.25, peak) : 0.0);
}

/* The multiple of the schedule that has a mean of 1 over ages 0 to 100. */
static double unit_level(void)
{
    return 100.0 / (schedule_integral(100.0) - schedule_integral(0.0));
}

/* 1e5 at each age up to 100, with a hazard of 0.02 plus `level` times the schedule. */
static im_census *flat(double level, const char *settings)
{
    char text[1024];
    char hazard[256];
    snprintf(hazard, sizeof hazard,
             "0.02 + %.17g * (0.02*exp(-0.1*X) + 0.06*exp(2 - 0.1*X - exp(8 - 0.4*X)) + 0.003)",
             level);
    snprintf(text, sizeof text,
             "[model]\ngestation = 0.75\nmax_age = 100\n[grid]\nstep = 0.125\n"
             "[census]\ntime = 10\ngroups = 1\nbirth_series = yes\n"
             "[mortality]\nmale = %s\nfemale = %s\n"
             "[mating]\nk = 1e-7 * window(a, 12, 60) * window(b, 10, 50)\n"
             "beta_male = 0.5\nbeta_female = 0.5\n[history]\nmale = 1e5\nfemale = 1e5\n",
             hazard, hazard);
    for (size_t i = 0, seen = 0; text[i] != '\0'; i++) {
        if (text[i] == 'X') {
            text[i] = seen++ < 3 ? 'a' : 'b';
        }
    }
    return simulated(scratch_file("s.ini", text), settings);
}

/* The survivors of ages x to x + 1 ten years on, by Simpson's rule. */
static double cohort_size(double age, double level)
{
    double sum = 0.0;
    for (int i = 0; i <= 100; i++) {
        const double start = age + i / 100.0;
        const double moved = schedule_integral(start + 10.0) - schedule_integral(start);
        sum += (i % 100 == 0 ? 1.0 : i % 2 == 1 ? 4.0 : 2.0) * exp(level * moved - 0.2);
    }
    return 1e5 * sum / 300.0;
}

Test(migration, each_cohort_gains_the_integral_of_the_schedule)
{
    const char *settings[] = {"migration-rate=0.01", "migration-rate=-0.004"};
    const double rates[] = {0.01, -0.004};
    for (size_t s = 0; s < 2; s++) {
        im_census *census = flat(0.0, settings[s]);
        const im_bin *second = census->counts.population[IM_SECOND][IM_MALE].bin;
        for (size_t age = 0; age < 89; age++) {
            expect_near(second[age + 10].value, cohort_size((double)age, rates[s] * unit_level()),
                        1e-3, "cohort");
        }
        im_census_free(census);
    }
}

Test(migration, emigrants_take_away_their_births_as_the_dead_do)
{
    im_census *leaving = flat(0.0, "migration-rate=-0.01");
    im_census *dying = flat(0.01 * unit_level(), "");
    im_census *closed = flat(0.0, "");
    const double births = im_bins_total(&leaving->counts.births[IM_FEMALE]);
    expect_near(births / im_bins_total(&dying->counts.births[IM_FEMALE]), 1.0, 1e-8, "births");
    cr_expect_lt(births, 0.9 * im_bins_total(&closed->counts.births[IM_FEMALE]));
    expect_near(leaving->truth.hazard[IM_FEMALE][180], 0.02, 1e-15, "the true hazard");
    im_census_free(closed);
    im_census_free(dying);
    im_census_free(leaving);
}

/* Immigration outweighs death at the ages of the peak, but the deaths are still drawn. */
Test(migration, binomial_noise_is_that_of_the_deaths)
{
    im_census *census = flat(0.0, "migration-rate=0.03 noise=binomial");
    const im_bin *second = census->counts.population[IM_SECOND][IM_MALE].bin;
    double squares = 0.0;
    for (size_t age = 0; age < 30; age++) {
        const double expected = cohort_size((double)age, 0.03 * unit_level());
        squares += pow(second[age + 10].value - expected, 2) / (expected * -expm1(-0.2));
    }
    cr_expect(squares > 13.8 && squares < 53.7, "%g is outside 99%% of chi-squared(30)", squares);
    im_census_free(census);
}
