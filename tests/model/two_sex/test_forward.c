#include "support/runs.h"

#include <stdio.h>
#include <stdlib.h>

static void compare_with_table(const char *scenario, const char *table)
{
    im_census *census = simulated(scenario, "");
    FILE *file = fopen(table, "r");
    cr_assert_not_null(file);
    char line[128];
    size_t rows = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        char *rest = NULL;
        const double age = strtod(line, &rest);
        for (int sex = 0; rest != line && age < 100.0 && sex < IM_SEXES; sex++, rows++) {
            const size_t node = (size_t)round(age / census->densities.grid.step);
            const double expected = strtod(rest + 1, &rest);
            expect_near(census->densities.census[sex][node] / expected, 1.0, 2e-7, "density");
        }
    }
    cr_expect_eq(rows, 200);
    fclose(file);
    im_census_free(census);
}

/* The tables were computed independently, and are good to 1e-7. */
Test(forward, matches_the_bilinear_reference_after_60_years)
{
    compare_with_table(REFERENCE("bilinear-60y.ini"), REFERENCE("bilinear-60y.csv"));
}

Test(forward, matches_the_harmonic_reference_after_60_years)
{
    compare_with_table(REFERENCE("harmonic-60y.ini"), REFERENCE("harmonic-60y.csv"));
}

/* The largest relative gap between N + H and the females carried by McKendrick's equation. */
static double mckendrick_gap(const char *scenario, const char *settings)
{
    char total_settings[128];
    snprintf(total_settings, sizeof total_settings, "%s females=total", settings);
    im_census *parts = simulated(scenario, settings);
    im_census *total = simulated(scenario, total_settings);
    double gap = 0.0;
    double pregnant = 0.0;
    for (size_t i = 0; i + 1 < parts->densities.grid.ages; i++) {
        const double everyone = total->densities.census[IM_FEMALE][i];
        const double nonpregnant = parts->densities.census[IM_FEMALE][i];
        cr_expect(nonpregnant >= 0.0 && parts->truth.pregnant[i] >= 0.0);
        gap = fmax(gap, fabs((nonpregnant + parts->truth.pregnant[i]) / everyone - 1.0));
        pregnant = fmax(pregnant, parts->truth.pregnant[i] / everyone);
    }
    cr_expect_gt(pregnant, 0.05, "too few are pregnant for this to test anything");
    im_census_free(total);
    im_census_free(parts);
    return gap;
}

Test(forward, nonpregnant_and_pregnant_together_obey_mckendrick)
{
    cr_expect_lt(mckendrick_gap(REFERENCE("exact.ini"), "time=0.375"), 1e-8);
    cr_expect_lt(mckendrick_gap(REFERENCE("exact.ini"), "time=40"), 1e-8);
    cr_expect_lt(mckendrick_gap(SCENARIO("fast-breeding.ini"), "time=1.05"), 1e-5);
}

Test(forward, stays_positive_and_conservative_when_mating_outruns_the_step)
{
    /* Nobody is pregnant at first, so the whole run is under the implicit rule. */
    const char *path = scratch_file(
        "stiff.ini",
        "[model]\ngestation = 0.75\nmax_age = 90\n[grid]\nstep = 0.25\n[census]\ntime = 40\n"
        "[mortality]\nmale = 0.01\nfemale = 0.01\n"
        "[mating]\nk = window(a, 15, 60) * window(b, 15, 45)\nbeta_male = 0.5\nbeta_female = 0.5\n"
        "[history]\nmale = 1000\nfemale = 1000 * (b < 14)\n");
    im_census *census = simulated(path, "");
    expect_contains(im_census_note(census, IM_WARNING, 0), "first-order");
    cr_expect_lt(mckendrick_gap(path, ""), 1e-12);
    im_census_free(census);
}

/* Nobody dies, the history is flat, and k is a constant on a box of ages. So A = 2 k 20 M = 0.4 for
 * mothers and 0 for others, and the births are 20 A N beta exp(-fetal g). */
static const char BOX[] = "[model]\ngestation = 1\nmax_age = 60\n[grid]\nstep = 0.125\n"
                          "[census]\ntime = 1\nbirth_series = yes\n"
                          "[mortality]\nmale = 0\nfemale = 0\nfetal_female = -b\n"
                          "[mating]\nk = 1e-4 * (a > 20 && a < 40 && b > 15 && b < 35)\n"
                          "beta_male = a / 60\nbeta_female = 0.5\n"
                          "[history]\nmale = 100\nfemale = 50\n";

Test(forward, has_the_closed_form_for_a_mating_factor_that_jumps)
{
    im_census *census = simulated(scratch_file("box.ini", BOX), "");
    const double *women = census->densities.census[IM_FEMALE];
    expect_near(census->densities.births[IM_MALE][3], 20 * 0.4 * 50 * 0.5, 1e-9, "boys");
    expect_near(census->densities.births[IM_FEMALE][3], 20 * 0.4 * 50 * 0.5 * exp(-0.5), 1e-9,
                "girls");
    expect_near(women[200], 50.0, 1e-7, "at 25, deliveries balance conceptions");
    expect_near(women[128], 50.0 * exp(-0.4), 1e-7, "at 16, a year of conceptions and no delivery");
    expect_near(women[288], 50.0 + 0.4 * 50.0, 1e-7, "at 36, a year of deliveries only");
    im_census_free(census);
}

Test(forward, converges_at_better_than_fourth_order_across_the_jump)
{
    const char *settings[] = {"time=30 step=0.25", "time=30 step=0.25 refine=2",
                              "time=30 step=0.25 refine=4"};
    im_census *runs[3];
    for (int i = 0; i < 3; i++) {
        runs[i] = simulated(SCENARIO("human.ini"), settings[i]);
    }
    double gap[2] = {0};
    for (size_t node = 0; node < 400; node++) {
        for (int i = 0; i < 2; i++) {
            const double ratio = runs[i]->densities.census[IM_FEMALE][node] /
                                 runs[i + 1]->densities.census[IM_FEMALE][node];
            gap[i] = fmax(gap[i], fabs(ratio - 1.0));
        }
    }
    cr_expect_gt(log2(gap[0] / gap[1]), 3.8, "gaps %g and %g", gap[0], gap[1]);
    for (int i = 0; i < 3; i++) {
        im_census_free(runs[i]);
    }
}
