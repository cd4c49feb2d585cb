#include "inverse/fit/covariates.h"
#include "inverse/fit/population.h"

#include <string.h>

static im_pool pool;
static im_bins census[IM_SEXES];

/* A thousand males and two thousand females in each group of five years, and in the open one. */
static void fill(double width, double open)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        census[sex] = empty_bins(&pool, (age_groups){0.0, width, open}, true);
        for (int age = 0; age < 85; age++) {
            tally(&census[sex], age, sex == IM_MALE ? 200.0 : 400.0);
        }
    }
}

static void set_up(void)
{
    fill(5.0, 80.0);
}

static void tear_down(void)
{
    im_pool_free(&pool);
}

TestSuite(fit_covariates, .init = set_up, .fini = tear_down);

static double named(const im_covariates *found, const char *name)
{
    im_covariate k = 0;
    while (k < IM_COVARIATES && strcmp(im_covariate_name(k), name) != 0) {
        k++;
    }
    cr_assert_lt(k, IM_COVARIATES, "no covariate is named %s", name);
    return found->value[k];
}

Test(fit_covariates, ratios_are_those_of_the_counts)
{
    const struct {
        const char *name;
        double ratio;
    } expected[] = {{"youth", 10.5 / 42.0},          {"over_50", 21.0 / 21.0},
                    {"over_60", 15.0 / 21.0},        {"under_5", 4.0 / 3.0},
                    {"aged_10_14", 3.5 / 3.0},       {"aged_10_19", 6.5 / 19.5},
                    {"child_woman_ratio", 4 / 14.0}, {"sex_ratio_0_4", 2.0 / 2.0},
                    {"sex_ratio_10_14", 1.0 / 2.5},  {"sex_ratio_20_39", 0.5},
                    {"sex_ratio_over_50", 0.5}};
    for (size_t width = 1; width <= 5; width += 4) {
        fill((double)width, 80.0);
        tally(&census[IM_MALE], 2.0, 1000.0);
        tally(&census[IM_FEMALE], 12.0, 500.0);
        const im_covariates found = im_covariates_of(census, 1980.0);
        for (size_t k = 0; k < sizeof expected / sizeof *expected; k++) {
            expect_near(named(&found, expected[k].name), log(expected[k].ratio), 1e-12,
                        expected[k].name);
        }
        expect_near(found.value[IM_YOUTH_SQUARED], pow(log(4.0), 2.0), 1e-12, "youth squared");
        expect_near(found.variance[IM_YOUTH], 1 / 10500.0 + 1 / 42000.0, 1e-15, "variance");
    }
}

Test(fit_covariates, the_date_counts_from_1950_unless_it_is_a_models)
{
    const im_covariates later = im_covariates_of(census, 1980.0);
    const im_covariates earlier = im_covariates_of(census, 1900.0);
    cr_expect_eq(later.value[IM_YEARS_SINCE_1950], 30.0);
    cr_expect_eq(later.value[IM_YEARS_SINCE_1950_SQUARED], 9.0);
    cr_expect_eq(later.value[IM_YEARS_BEFORE_1950], 0.0);
    cr_expect_eq(earlier.value[IM_YEARS_SINCE_1950], 0.0);
    cr_expect_eq(earlier.value[IM_YEARS_BEFORE_1950], 50.0);
    for (im_covariate k = IM_YEARS_SINCE_1950; k <= IM_HIV; k++) {
        cr_expect(isnan(im_covariates_of(census, 10.0).value[k]));
        cr_expect(isnan(im_covariates_of(census, NAN).value[k]));
    }
}

Test(fit_covariates, a_sawtooth_raises_the_scores)
{
    const im_covariates smooth = im_covariates_of(census, NAN);
    for (size_t group = 0; group < census[IM_MALE].count; group += 2) {
        census[IM_MALE].bin[group].value *= exp(0.2);
    }
    const im_covariates rough = im_covariates_of(census, NAN);
    expect_near(smooth.value[IM_DIGIT_PREFERENCE], 0.0, 1e-12, "preference");
    expect_near(0.03 * sinh(rough.value[IM_DIGIT_PREFERENCE]), 0.1, 1e-12, "preference");
    expect_near(exp(rough.value[IM_AGE_RATIO_SCORE]) - exp(smooth.value[IM_AGE_RATIO_SCORE]), 0.1,
                1e-12, "age ratios");
    expect_near(exp(rough.value[IM_SEX_RATIO_SCORE]) - exp(smooth.value[IM_SEX_RATIO_SCORE]), 0.2,
                1e-12, "sex ratios");
}

Test(fit_covariates, what_the_groups_do_not_tell_is_unknown)
{
    fill(10.0, 50.0);
    const im_covariates coarse = im_covariates_of(census, NAN);
    expect_near(named(&coarse, "aged_10_19"), log(1.0 / 3.0), 1e-12, "aged 10 to 19");
    cr_expect(isnan(named(&coarse, "youth")) && isnan(named(&coarse, "over_60")) &&
              isnan(named(&coarse, "age_ratio_score")));
    fill(5.0, 80.0);
    census[IM_MALE].bin[1].value = census[IM_FEMALE].bin[1].value = 0.0;
    const im_covariates gap = im_covariates_of(census, NAN);
    cr_expect(isnan(named(&gap, "under_5")) && isnan(named(&gap, "digit_preference")));
}

Test(fit_covariates, one_sex_stands_for_both_but_less_surely)
{
    const im_covariates both = im_covariates_of(census, NAN);
    census[IM_MALE] = (im_bins){0};
    const im_covariates women = im_covariates_of(census, NAN);
    expect_near(women.value[IM_YOUTH], log(3.0 / 14.0), 1e-12, "youth");
    cr_expect_gt(women.variance[IM_YOUTH], both.variance[IM_YOUTH]);
    cr_expect(isnan(named(&women, "sex_ratio_0_4")) && isnan(women.value[IM_SEX_RATIO_SCORE]));
}

Test(fit_covariates, an_interval_has_the_mean_of_the_censuses_that_tell)
{
    const im_covariates first = im_covariates_of(census, 1980.0);
    fill(10.0, 80.0);
    const im_covariates second = im_covariates_of(census, 1990.0);
    const im_covariates mean = im_covariates_mean(&first, &second);
    cr_expect_eq(mean.value[IM_YEARS_SINCE_1950], 35.0);
    cr_expect_eq(mean.value[IM_YOUTH], first.value[IM_YOUTH]);
    cr_expect(isnan(mean.value[IM_HIV]));
}
