#include "support/runs.h"

/* A population with a hazard of 0.02 and a density of
 * 1e6 exp(-0.02 a). Nobody mates. */
static const char *stationary(void)
{
    return scratch_file("s.ini",
                        "[model]\ngestation = 1\nmax_age = 120\n[grid]\nstep = 0.125\n"
                        "[census]\ntime = 5\n[mortality]\nmale = 0.02\nfemale = 0.02\n"
                        "[mating]\nk = 0\nbeta_male = 1\nbeta_female = 1\n[history]\n"
                        "male = 1e6 * survival_male(a)\nfemale = 1e6 * survival_female(b)\n");
}

static double people_between(double lower, double upper)
{
    return 1e6 * (exp(-0.02 * lower) - exp(-0.02 * fmin(upper, 120.0))) / 0.02;
}

Test(observe, counts_are_integrals_over_their_groups)
{
    const char *settings[] = {"groups=abridged open-age=85", "groups=0,0.3,15,64.9", "groups=1"};
    const size_t groups[] = {19, 4, 101};
    for (size_t s = 0; s < 3; s++) {
        im_census *census = simulated(stationary(), settings[s]);
        const im_bins *second = &census->counts.population[IM_SECOND][IM_FEMALE];
        cr_expect_eq(second->count, groups[s]);
        cr_expect(isinf(second->bin[second->count - 1].upper));
        for (const im_bin *bin = second->bin; bin < second->bin + second->count; bin++) {
            const double expected = people_between(fmax(5.0, bin->lower), fmax(5.0, bin->upper));
            expect_near(bin->value, expected, s == 1 ? 20.0 : 1e-5, "count; none are born");
        }
        im_census_free(census);
    }
}

/* The mean and variance of the noise, in units of what it should be, beyond age T. */
static void expect_standard(const char *settings, bool binomial)
{
    im_census *census = simulated(stationary(), settings);
    double sum = 0.0;
    double squares = 0.0;
    for (size_t i = 40; i < 961; i++) {
        const double exact = 1e6 * exp(-0.02 * 0.125 * (double)i);
        const double deviation = binomial ? sqrt(-expm1(-0.1) / (exact * 0.125)) : 0.01;
        const double z = log(census->densities.census[IM_MALE][i] / exact) / deviation;
        sum += z;
        squares += z * z;
    }
    expect_near(sum / 921, 0.0, 0.12, "mean");
    expect_near(squares / 921, 1.0, 0.16, "variance");
    im_census_free(census);
}

Test(observe, noise_has_the_stated_variance)
{
    expect_standard("noise=0.01", false);
    expect_standard("noise=binomial", true);
}

Test(observe, a_seed_fixes_the_noise)
{
    const char *settings[] = {"noise=0.01 seed=0", "noise=0.01 seed=0", "noise=0.01 seed=4357"};
    double value[3];
    for (size_t i = 0; i < 3; i++) {
        im_census *census = simulated(stationary(), settings[i]);
        value[i] = census->densities.census[IM_FEMALE][100];
        im_census_free(census);
    }
    cr_expect(value[0] == value[1] && value[0] != value[2]);
}

Test(observe, a_rescaled_bilinear_population_keeps_its_shape)
{
    im_census *large = simulated(REFERENCE("exact.ini"), "step=0.25 time=3 population=2e7");
    im_census *small = simulated(REFERENCE("exact.ini"), "step=0.25 time=3 population=2e4");
    for (size_t i = 0; i < 400; i += 7) {
        const double ratio =
            large->densities.census[IM_FEMALE][i] / small->densities.census[IM_FEMALE][i];
        expect_near(ratio, 1000.0, 1e-8, "ratio");
    }
    im_census_free(small);
    im_census_free(large);
}
