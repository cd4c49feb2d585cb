/* Every census here comes from a grid finer than the inversion's. tests/cli/test_independent.py
 * inverts censuses that were computed without this engine. */
#include "support/runs.h"

#include <stdio.h>

static double worst_error(const im_result *result)
{
    return fmax(number_at(result, "diagnostics/male/worst_error"),
                number_at(result, "diagnostics/female/worst_error"));
}

static double worst_of(const char *scenario, const char *census_settings, const char *settings)
{
    char refined[128];
    snprintf(refined, sizeof refined, "refine=2 %s", census_settings);
    im_census *census = simulated(scenario, refined);
    im_result *result = inverted(census, settings);
    cr_expect(im_result_converged(result), "%s", census_settings);
    cr_expect_null(im_result_note(result, IM_WARNING, 0), "%s",
                   im_result_note(result, IM_WARNING, 0));
    const double worst = worst_error(result);
    im_result_free(result);
    im_census_free(census);
    return worst;
}

Test(strip, recovers_both_hazards_for_any_interval)
{
    const char *times[] = {"time=0.25", "time=0.75", "time=1", "time=5"};
    for (size_t i = 0; i < 4; i++) {
        cr_expect_lt(worst_of(REFERENCE("exact.ini"), times[i], "smoothing=none"), 2e-4);
    }
    cr_expect_lt(worst_of(REFERENCE("exact.ini"), "", ""), 1e-3);
}

Test(strip, recovers_a_fast_breeding_population_under_harmonic_mating)
{
    cr_expect_lt(worst_of(SCENARIO("fast-breeding.ini"), "step=0.0125", "smoothing=none"), 1e-3);
    cr_expect_lt(worst_of(SCENARIO("fast-breeding.ini"), "step=0.0125 time=0.35", ""), 1e-3);
}

Test(strip, is_of_fourth_order_under_harmonic_mating_beyond_one_gestation)
{
    const double coarse = worst_of(SCENARIO("human.ini"), "time=2 step=0.25", "smoothing=none");
    const double fine = worst_of(SCENARIO("human.ini"), "time=2 step=0.125", "smoothing=none");
    cr_expect_gt(log2(coarse / fine), 3.8, "errors %g and %g", coarse, fine);
}

Test(strip, takes_every_kind_of_density_census)
{
    const char *kinds[] = {"time=3 females=total", "time=3 females=total birth-series=yes",
                           "time=2 birth-series=yes"};
    for (size_t i = 0; i < 3; i++) {
        cr_expect_lt(worst_of(SCENARIO("human.ini"), kinds[i], "smoothing=none"), 1e-3);
    }
}

Test(strip, recovers_one_sex_when_the_other_is_known)
{
    for (int known = 0; known < IM_SEXES; known++) {
        im_census *census =
            simulated(REFERENCE("exact.ini"), known == IM_MALE ? "known=male" : "known=female");
        census->densities.census[known] = NULL;
        im_result *result = inverted(census, "smoothing=none");
        cr_expect_lt(number_at(result, "diagnostics/%s/worst_error", im_sex_name(!known)), 2e-4);
        cr_expect_eq(number_at(result, "diagnostics/%s/worst_error", im_sex_name(known)), 0.0);
        im_result_free(result);
        im_census_free(census);
    }
}

Test(strip, the_start_is_the_first_iterate_and_does_not_change_the_limit)
{
    im_census *census = simulated(SCENARIO("human.ini"), "");
    im_result *from_zero = inverted(census, "smoothing=none");
    im_result *from_far = inverted(census, "smoothing=none start=0.5+b/100");
    size_t ages = 0;
    const double *limit = im_result_array(from_zero, "mu/female", &ages);
    const double *iterates = im_result_array(from_far, "iterates/female", NULL);
    for (size_t i = 0; i < ages; i++) {
        expect_near(iterates[i], 0.5 + 0.25 * (double)i / 100, 1e-15, "mu_0");
        expect_near(im_result_array(from_far, "mu/female", NULL)[i], limit[i], 1e-9, "limit");
    }
    im_result_free(from_far);
    im_result_free(from_zero);
    im_census_free(census);
}

Test(strip, acceleration_converges_where_the_plain_scheme_does_not)
{
    im_census *census = simulated(SCENARIO("human.ini"), "time=45");
    im_result *plain = inverted(census, "smoothing=none iteration=plain max-sweeps=30");
    im_result *accelerated = inverted(census, "smoothing=none max-sweeps=30");
    cr_expect(!im_result_converged(plain) && warns(plain, "did not converge"));
    cr_expect(im_result_converged(accelerated));
    cr_expect_lt(worst_error(accelerated), 1e-3);
    im_result_free(accelerated);
    im_result_free(plain);
    im_census_free(census);
}

/* Averaged over seeds: the rms error, the band's coverage, and the noise level found. */
static void replicate(const char *noise, const char *settings, double outcome[3])
{
    enum { SEEDS = 4, LAST = 380 };
    outcome[0] = outcome[1] = outcome[2] = 0.0;
    for (int seed = 0; seed < SEEDS; seed++) {
        char census_settings[128];
        snprintf(census_settings, sizeof census_settings, "noise=%s seed=%d", noise, seed);
        im_census *census = simulated(SCENARIO("human.ini"), census_settings);
        im_result *result = inverted(census, settings);
        const double *lower = im_result_array(result, "mu/female_lower", NULL);
        const double *upper = im_result_array(result, "mu/female_upper", NULL);
        for (size_t i = 0; i < LAST; i++) {
            const double truth = census->truth.hazard[IM_FEMALE][i];
            outcome[1] += (lower[i] <= truth && truth <= upper[i]) / (double)(SEEDS * LAST);
        }
        outcome[0] += number_at(result, "diagnostics/female/rms_error") / SEEDS;
        outcome[2] += number_at(result, "diagnostics/female/noise") / SEEDS;
        im_result_free(result);
        im_census_free(census);
    }
}

Test(strip, every_criterion_smooths_well_and_finds_the_noise)
{
    const char *settings[] = {"", "smoothing=gcv", "smoothing=lcurve", "smoothing=discrepancy",
                              "regulariser=tikhonov"};
    double raw[3];
    replicate("1e-4", "smoothing=none", raw);
    expect_near(raw[1], 0.95, 0.04, "coverage without smoothing");
    for (size_t i = 0; i < 5; i++) {
        double smooth[3];
        replicate("1e-4", settings[i], smooth);
        cr_expect_lt(smooth[0], raw[0] / 15, "%s: %g against %g", settings[i], smooth[0], raw[0]);
        expect_near(smooth[2], 1e-4, 1e-5, "noise level");
        cr_expect(i > 0 || smooth[1] > 0.9, "coverage %g", smooth[1]);
    }
}

Test(strip, the_band_holds_under_binomial_noise)
{
    double outcome[3];
    replicate("binomial", "", outcome);
    cr_expect_gt(outcome[1], 0.85);
    cr_expect_lt(outcome[0], 0.2);
}

Test(strip, the_weight_that_was_chosen_gives_the_same_fit_by_hand)
{
    im_census *census = simulated(SCENARIO("human.ini"), "noise=1e-4");
    im_result *chosen = inverted(census, "");
    char settings[64];
    snprintf(settings, sizeof settings, "smoothing=%.17g",
             number_at(chosen, "diagnostics/male/smoothing"));
    im_result *by_hand = inverted(census, settings);
    expect_near(number_at(by_hand, "mu/male") / number_at(chosen, "mu/male"), 1.0, 1e-4, "hazard");
    im_result_free(by_hand);
    im_result_free(chosen);
    im_census_free(census);
}

Test(strip, says_where_the_census_implies_negative_mortality)
{
    im_census *census = simulated(SCENARIO("human.ini"), "noise=1e-4");
    for (size_t i = 120; i <= 128; i++) { /* 2% too many men aged 30 to 32 */
        census->densities.census[IM_MALE][i] *= 1.02;
    }
    im_result *result = inverted(census, "");
    expect_near(number_at(result, "diagnostics/male/negative_ages"), 29.75, 0.8, "first such age");
    cr_expect(warns(result, "negative male mortality"));
    cr_expect_not(warns(result, "negative female mortality"));
    im_result_free(result);
    im_census_free(census);
}

Test(strip, an_empty_cohort_is_bridged_by_smoothing_and_unknown_without)
{
    im_census *census = simulated(SCENARIO("human.ini"), "");
    census->densities.census[IM_FEMALE][300] = 0.0;
    im_result *smooth = inverted(census, "");
    im_result *raw = inverted(census, "smoothing=none");
    cr_expect_lt(worst_error(smooth), 1e-3);
    cr_expect(warns(smooth, "female cohorts aged 75 to 75 are empty"));
    expect_near(number_at(raw, "summary/female/e0"), number_at(smooth, "summary/female/e0"), 0.01,
                "e0 across the gap");
    cr_expect(isnan(im_result_array(raw, "mu/female", NULL)[300]));
    expect_near(im_result_array(raw, "mu/female", NULL)[290] / census->truth.hazard[IM_FEMALE][290],
                1.0, 1e-4, "below the gap");
    im_result_free(raw);
    im_result_free(smooth);
    im_census_free(census);
}

Test(strip, a_wrong_level_of_births_is_reported_but_does_no_harm)
{
    im_census *census = simulated(REFERENCE("exact.ini"), "");
    census->densities.model->beta[IM_MALE].constant *= 1.1;
    im_result *result = inverted(census, "smoothing=none");
    expect_near(number_at(result, "diagnostics/male/birth_level"), 1.1, 1e-6, "level");
    cr_expect(warns(result, "male births at T are 1.1 times"));
    cr_expect_lt(number_at(result, "diagnostics/male/worst_error"), 1e-3);
    im_result_free(result);
    im_census_free(census);
}

Test(strip, noise_does_not_shorten_the_unsmoothed_life_table)
{
    im_census *exact = simulated(SCENARIO("human.ini"), "");
    im_census *noisy = simulated(SCENARIO("human.ini"), "noise=1e-3");
    im_result *truth = inverted(exact, "smoothing=none");
    im_result *raw = inverted(noisy, "smoothing=none");
    im_result *smooth = inverted(noisy, "");
    expect_near(number_at(raw, "summary/male/e0"), number_at(truth, "summary/male/e0"), 0.8, "e0");
    cr_expect(warns(smooth, "noise exceeds the deaths"));
    im_result_free(smooth);
    im_result_free(raw);
    im_result_free(truth);
    im_census_free(noisy);
    im_census_free(exact);
}

Test(strip, a_wild_value_is_named)
{
    im_census *census = simulated(SCENARIO("human.ini"), "noise=1e-4");
    census->densities.census[IM_MALE][200] *= 0.1;
    im_result *result = inverted(census, "");
    cr_expect(warns(result, "worst cohort is aged 50,"));
    im_result_free(result);
    im_census_free(census);
}

Test(strip, follows_a_hazard_that_is_zero_or_negative_throughout)
{
    for (int sign = 0; sign >= -1; sign--) {
        im_census *census = simulated(SCENARIO("human.ini"), "females=total birth-series=yes");
        const im_densities *problem = &census->densities;
        for (size_t i = 0; i < problem->grid.ages; i++) {
            const double entered =
                i < 3 ? problem->births[IM_MALE][3 - i] : problem->history[IM_MALE][i - 3];
            problem->census[IM_MALE][i] =
                entered * exp(-0.01 * sign * fmin(0.75, 0.25 * (double)i));
        }
        im_result *result = inverted(census, "");
        expect_near(im_result_array(result, "mu/male", NULL)[80], 0.01 * sign, 1e-6, "hazard");
        cr_expect(warns(result, "100% still alive"));
        im_result_free(result);
        im_census_free(census);
    }
}
