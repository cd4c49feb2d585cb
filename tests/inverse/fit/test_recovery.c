/* The estimator against populations whose life table is known in closed form. */
#include "inverse/fit/population.h"

#include <string.h>

static void expect_expectancy(const im_result *result, const population *people, int sex, int age,
                              double tolerance)
{
    const double truth = siler_expectancy(people->mortality[sex], age);
    expect_near(entry_of(result, "life_table", sex, "ex")[age], truth, tolerance, "ex");
    cr_expect_leq(entry_of(result, "life_table", sex, "ex_lower")[age], truth);
    cr_expect_geq(entry_of(result, "life_table", sex, "ex_upper")[age], truth);
}

static void expect_recovery(const population *people, const char *settings, int age,
                            double tolerance)
{
    im_pool pool = {0};
    const im_counts counts = count_population(people, &pool);
    im_result *result = fit_counts(&counts, settings);
    cr_expect(result->converged);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        expect_expectancy(result, people, sex, age, tolerance);
    }
    im_result_free(result);
    im_pool_free(&pool);
}

Test(fit_recovery, exact_counts_give_the_rates_and_the_summary)
{
    const population people = usual_population();
    im_pool pool = {0};
    const im_counts counts = count_population(&people, &pool);
    im_result *result = fit_counts(&counts, "closed=true");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const siler truth = people.mortality[sex];
        for (int age = 30; age < 95; age++) {
            expect_near(entry_of(result, "life_table", sex, "mx")[age] / siler_rate(truth, age),
                        1.0, 0.03, "mx over the truth");
        }
        expect_near(entry_of(result, "summary", sex, "e0")[0], siler_expectancy(truth, 0), 0.03,
                    "e0");
        expect_near(entry_of(result, "summary", sex, "e65")[0], siler_expectancy(truth, 65), 0.02,
                    "e65");
        expect_near(entry_of(result, "summary", sex, "5q0")[0], -expm1(-siler_cumulative(truth, 5)),
                    5e-4, "5q0");
        expect_near(entry_of(result, "summary", sex, "45q15")[0],
                    -expm1(siler_cumulative(truth, 15) - siler_cumulative(truth, 60)), 1e-3,
                    "45q15");
    }
    cr_expect_eq(result->notes.of_kind[IM_WARNING].count, 0);
    im_result_free(result);
    im_pool_free(&pool);
}

Test(fit_recovery, a_closed_population_need_not_be_declared)
{
    const population people = usual_population();
    expect_recovery(&people, "", 0, 0.1);
}

Test(fit_recovery, high_mortality)
{
    population people = usual_population();
    memcpy(people.mortality, HIGH_MORTALITY, sizeof HIGH_MORTALITY);
    expect_recovery(&people, "closed=true", 0, 0.2);
}

Test(fit_recovery, a_billion_people)
{
    population people = usual_population();
    people.persons = 1.4e9;
    expect_recovery(&people, "closed=true", 0, 0.03);
}

Test(fit_recovery, any_dates_and_groups)
{
    population people = usual_population();
    people.date[IM_FIRST] = 1960.75;
    people.date[IM_SECOND] = 1970.35;
    people.groups[IM_FIRST] = (age_groups){0.0, 5.0, 75.0};
    people.groups[IM_SECOND] = (age_groups){0.0, 10.0, 90.0};
    expect_recovery(&people, "closed=true", 0, 0.3);
}

Test(fit_recovery, short_and_long_intervals)
{
    population people = usual_population();
    people.date[IM_SECOND] = 2000.75;
    expect_recovery(&people, "closed=true", 65, 0.1);
    people.date[IM_SECOND] = 2030.0;
    expect_recovery(&people, "closed=true", 65, 0.1);
}

Test(fit_recovery, censuses_of_adults_only)
{
    population people = usual_population();
    people.births = false;
    people.groups[IM_FIRST] = (age_groups){18.0, 1.0, 90.0};
    people.groups[IM_SECOND] = (age_groups){40.0, 5.0, 95.0};
    expect_recovery(&people, "closed=true", 40, 0.1);
}

static double war_years(double cohort)
{
    return cohort > 54.0 && cohort < 58.0 ? 0.5 : cohort > 34.0 && cohort < 35.0 ? 0.7 : 1.0;
}

Test(fit_recovery, small_cohorts_are_not_taken_for_deaths_or_heaping)
{
    population people = usual_population();
    people.date[IM_SECOND] = 2007.0;
    people.cohort_size = war_years;
    expect_recovery(&people, "", 0, 0.1);
}

static double young_leave(double age)
{
    return -0.015 * exp(-(age - 24.0) * (age - 24.0) / 72.0) - 0.004 * exp(-age / 8.0);
}

Test(fit_recovery, given_migration_is_not_taken_for_deaths)
{
    population people = usual_population();
    people.migration = young_leave;
    expect_recovery(&people, "", 0, 0.4);
}

/* Taken for deaths, these departures would cost over ten years. */
Test(fit_recovery, unknown_migration_is_not_taken_for_deaths)
{
    population people = usual_population();
    people.migration = young_leave;
    im_pool pool = {0};
    im_counts counts = count_population(&people, &pool);
    counts.migration[IM_MALE] = counts.migration[IM_FEMALE] = (im_bins){0};
    im_result *result = fit_counts(&counts, "");
    expect_expectancy(result, &people, IM_MALE, 0, 2.0);
    expect_expectancy(result, &people, IM_MALE, 65, 0.2);
    cr_expect_not_null(note_with(result, IM_WARNING, "likely net emigration of males"));
    cr_expect_null(note_with(result, IM_WARNING, "immigration"));
    cr_expect_lt(entry_of(result, "life_table", IM_MALE, "data_share")[25], 0.2);
    cr_expect_gt(entry_of(result, "life_table", IM_MALE, "data_share")[75], 0.8);
    im_result_free(result);
    im_pool_free(&pool);
}

Test(fit_recovery, one_sex_alone)
{
    const population people = usual_population();
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_pool pool = {0};
        im_counts counts = count_population(&people, &pool);
        counts.population[IM_SECOND][1 - sex] = (im_bins){0};
        im_result *result = fit_counts(&counts, "closed=true");
        expect_expectancy(result, &people, sex, 0, 0.05);
        cr_expect_null(im_record_find(&result->record, "mu/%s", im_sex_name(1 - sex)));
        im_result_free(result);
        im_pool_free(&pool);
    }
}

typedef struct {
    double held, tried;
} coverage;

static void add_trial(coverage *trials, double lower, double truth, double upper)
{
    trials->held += lower <= truth && truth <= upper;
    trials->tried++;
}

static void try_intervals(const population *people, coverage *rates, coverage *expectancies)
{
    im_pool pool = {0};
    const im_counts counts = count_population(people, &pool);
    im_result *result = fit_counts(&counts, "closed=true");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (int age = 0; age < 95; age++) {
            add_trial(rates, entry_of(result, "life_table", sex, "mx_lower")[age],
                      siler_rate(people->mortality[sex], age),
                      entry_of(result, "life_table", sex, "mx_upper")[age]);
        }
        for (int age = 0; age < 95; age += 13) {
            add_trial(expectancies, entry_of(result, "life_table", sex, "ex_lower")[age],
                      siler_expectancy(people->mortality[sex], age),
                      entry_of(result, "life_table", sex, "ex_upper")[age]);
        }
    }
    im_result_free(result);
    im_pool_free(&pool);
}

Test(fit_recovery, intervals_hold_the_truth_90_to_98_times_in_100)
{
    population people = usual_population();
    coverage rates = {0};
    coverage expectancies = {0};
    for (people.seed = 1; people.seed <= 80; people.seed++) {
        people.persons = pow(10.0, (double)(4 + people.seed % 4));
        try_intervals(&people, &rates, &expectancies);
    }
    expect_near(rates.held / rates.tried, 0.94, 0.04, "coverage of mx");
    expect_near(expectancies.held / expectancies.tried, 0.94, 0.04, "coverage of ex");
}
