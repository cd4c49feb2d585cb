/* The estimator against what is wrong with real censuses. */
#include "inverse/fit/ages.h"
#include "inverse/fit/heaping.h"
#include "inverse/fit/population.h"

#include <gsl/gsl_rng.h>

static im_pool pool;
static population people;
static im_counts counts;
static im_result *result;

static void set_up(void)
{
    people = usual_population();
    counts = count_population(&people, &pool);
}

static void tear_down(void)
{
    im_result_free(result);
    im_pool_free(&pool);
}

TestSuite(fit_flaws, .init = set_up, .fini = tear_down);

/* Fits, and returns the error of the male life expectancy at an age. */
static double refit(const char *settings, int age)
{
    im_result_free(result);
    result = fit_counts(&counts, settings);
    return entry_of(result, "life_table", IM_MALE, "ex")[age] -
           siler_expectancy(people.mortality[IM_MALE], age);
}

static void scale_census(int date, double factor)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t i = 0; i < counts.population[date][sex].count; i++) {
            counts.population[date][sex].bin[i].value *= factor;
        }
    }
}

/* A share of the adults give the nearest multiple of five as their age. */
static void heap(const im_bins *bins, double share)
{
    for (size_t age = 13; age < 98; age++) {
        const double moved = share * bins->bin[age].value;
        bins->bin[age].value -= moved;
        bins->bin[(age + 2) / 5 * 5].value += moved;
    }
}

static void expect_possible(int sex)
{
    const char *const bounded[][3] = {{"mx_lower", "mx", "mx_upper"},
                                      {"ex_lower", "ex", "ex_upper"}};
    for (size_t age = 0; age < IM_AGES; age++) {
        const double qx = entry_of(result, "life_table", sex, "qx")[age];
        const double share = entry_of(result, "life_table", sex, "data_share")[age];
        cr_assert(qx >= 0.0 && qx <= 1.0 && share >= 0.0 && share <= 1.0);
        for (size_t k = 0; k < 2; k++) {
            const double lower = entry_of(result, "life_table", sex, bounded[k][0])[age];
            const double value = entry_of(result, "life_table", sex, bounded[k][1])[age];
            const double upper = entry_of(result, "life_table", sex, bounded[k][2])[age];
            cr_assert(0.0 <= lower && lower <= value && value <= upper && isfinite(upper));
        }
    }
}

static void expect_refusal(const char *settings, im_status status, const char *words)
{
    im_error error = {0};
    im_result_free(result);
    result = im_result_create(NULL);
    cr_expect_eq(try_fit((im_fit_input){.counts = {1, &counts}}, settings, result, &error), status);
    expect_contains(error.message, words);
}

Test(fit_flaws, heaped_ages_are_regrouped)
{
    people.date[IM_SECOND] = 2008.5;
    counts = count_population(&people, &pool);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        heap(&counts.population[IM_FIRST][sex], 0.4);
        heap(&counts.population[IM_SECOND][sex], 0.2);
    }
    expect_near(refit("closed=true", 0), 0.0, 0.2, "error of e0");
    cr_expect_not_null(note_with(result, IM_REMARK, "heaped"));
}

Test(fit_flaws, unusual_cohorts_and_chance_are_not_heaping)
{
    const im_bins *bins = &counts.population[IM_FIRST][IM_MALE];
    bins->bin[40].value *= 1.6;
    bins->bin[55].value *= 1.6;
    cr_expect_not(im_ages_are_heaped(bins));
    heap(bins, 0.03);
    cr_expect(im_ages_are_heaped(bins));
    people.persons = 1000;
    for (people.seed = 1; people.seed <= 20; people.seed++) {
        counts = count_population(&people, &pool);
        cr_expect_not(im_ages_are_heaped(&counts.population[IM_FIRST][IM_MALE]));
    }
}

Test(fit_flaws, unknown_ages_are_spread)
{
    const double whole = refit("", 0);
    scale_census(IM_SECOND, 0.9);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_bins *bins = &counts.population[IM_SECOND][sex];
        bins->unknown = im_bins_total(bins) / 9.0;
    }
    expect_near(refit("", 0), whole, 1e-4, "error of e0");
}

Test(fit_flaws, a_known_coverage_is_undone)
{
    const double whole = refit("coverage=1", 0);
    scale_census(IM_SECOND, 0.96);
    expect_near(refit("coverage=0.96", 0), whole, 1e-4, "error of e0");
}

Test(fit_flaws, an_unknown_coverage_is_found)
{
    scale_census(IM_SECOND, 1.04);
    expect_near(refit("", 65), 0.0, 0.2, "error of e65");
    const char *warning = note_with(result, IM_WARNING, "change of coverage");
    cr_assert_not_null(warning);
    expect_contains(warning, "more complete");
    cr_expect_not_null(note_with(result, IM_WARNING, "male survival ratios are above one"));
}

Test(fit_flaws, a_lost_province_is_found)
{
    scale_census(IM_SECOND, 0.75);
    expect_near(refit("", 65), 0.0, 0.5, "error of e65");
    const char *warning = note_with(result, IM_WARNING, "change of territory");
    cr_assert_not_null(warning);
    expect_contains(warning, "smaller");
}

Test(fit_flaws, without_births_the_prior_decides_infancy)
{
    refit("closed=true", 0);
    cr_expect_gt(entry_of(result, "life_table", IM_MALE, "data_share")[0], 0.8);
    counts.births[IM_MALE] = counts.births[IM_FEMALE] = (im_bins){0};
    expect_near(refit("closed=true", 10), 0.0, 0.05, "error of e10");
    cr_expect_lt(entry_of(result, "life_table", IM_MALE, "data_share")[0], 0.5);
    cr_expect_not_null(note_with(result, IM_REMARK, "no births were given"));
}

Test(fit_flaws, births_for_some_years_are_used)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        counts.births[sex].count = 6;
    }
    expect_near(refit("closed=true", 0), 0.0, 0.1, "error of e0");
    cr_expect_not_null(note_with(result, IM_REMARK, "6 of the 10 years"));
}

Test(fit_flaws, rounded_counts_are_not_taken_at_their_word)
{
    people.persons = 2e6;
    people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 5.0, 100.0};
    counts = count_population(&people, &pool);
    refit("closed=true", 0);
    const double *e65 = entry_of(result, "summary", IM_MALE, "e65");
    const double exact_width = e65[2] - e65[1];
    counts.resolution = 1000.0;
    refit("closed=true", 0);
    e65 = entry_of(result, "summary", IM_MALE, "e65");
    cr_expect_gt(e65[2] - e65[1], 2.0 * exact_width);
}

/* Each older cohort was born 2% smaller from age 65 on, which an open group hides. */
static double fewer_old(double cohort)
{
    return exp(-0.02 * fmax(0.0, cohort - 65.0));
}

static void expect_e65_held(void)
{
    const double *e65 = entry_of(result, "summary", IM_MALE, "e65");
    const double truth = siler_expectancy(people.mortality[IM_MALE], 65.0);
    cr_expect(e65[1] < truth && truth < e65[2], "%g is not in %g to %g", truth, e65[1], e65[2]);
}

static void expect_prior_decides_from(size_t first)
{
    for (size_t age = first; age < IM_AGES; age++) {
        cr_expect_eq(entry_of(result, "life_table", IM_MALE, "data_share")[age], 0.0);
    }
}

Test(fit_flaws, the_ages_within_an_open_group_are_not_trusted)
{
    people.cohort_size = fewer_old;
    for (size_t open = 35; open <= 95; open += 15) {
        people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 5.0, (double)open};
        counts = count_population(&people, &pool);
        refit("closed=true", 0);
        expect_possible(IM_MALE);
        expect_e65_held();
        expect_prior_decides_from(open);
        cr_expect_gt(entry_of(result, "life_table", IM_MALE, "data_share")[open - 10], 0.5);
        cr_expect_eq(note_with(result, IM_REMARK, "fall back on the model life table") != NULL,
                     open <= 65);
    }
}

Test(fit_flaws, one_low_open_age_is_enough_to_hide_old_age)
{
    people.cohort_size = fewer_old;
    for (int date = 0; date < IM_DATES; date++) {
        people.groups[date] = (age_groups){0.0, 5.0, 60.0};
        people.groups[1 - date] = (age_groups){0.0, 1.0, 100.0};
        counts = count_population(&people, &pool);
        refit("", 0);
        expect_e65_held();
        expect_prior_decides_from(date == IM_FIRST ? 70 : 60);
    }
}

Test(fit_flaws, a_very_wide_group_is_like_an_open_one)
{
    people.cohort_size = fewer_old;
    people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 5.0, 65.0};
    counts = count_population(&people, &pool);
    for (int k = 0; k < IM_DATES * IM_SEXES; k++) {
        const im_bins *bins = &counts.population[k / 2][k % 2];
        bins->bin[bins->count - 1].upper = 110.0;
    }
    refit("", 0);
    expect_e65_held();
    expect_prior_decides_from(65);
}

Test(fit_flaws, a_grossly_wrong_group_is_named_and_left_out)
{
    people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 5.0, 90.0};
    counts = count_population(&people, &pool);
    const double sound = refit("", 65);
    cr_expect_null(note_with(result, IM_WARNING, "leaves them out"));
    for (int k = 0; k < 2 * IM_DATES; k++) {
        const int date = k / 2;
        counts = count_population(&people, &pool);
        counts.population[date][IM_MALE].bin[8].value *= k % 2 ? 10.0 : 0.1;
        expect_near(refit("", 65), sound, 0.1, "error of e65");
        const char *warning = note_with(result, IM_WARNING, "leaves them out");
        cr_assert_not_null(warning);
        expect_contains(warning, date == IM_FIRST ? " males aged 50-54" : " males aged 40-44");
    }
}

Test(fit_flaws, villages_give_possible_tables)
{
    for (people.seed = 1; people.seed <= 12; people.seed++) {
        people.persons = 30.0 * (double)(people.seed * people.seed);
        counts = count_population(&people, &pool);
        refit("", 0);
        cr_expect(result->converged);
        expect_possible(IM_MALE);
        expect_possible(IM_FEMALE);
    }
}

Test(fit_flaws, nonsense_gives_a_possible_table_and_a_warning)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 5.0, 85.0};
    for (int trial = 0; trial < 12; trial++) {
        counts = count_population(&people, &pool);
        for (int k = 0; k < 4; k++) {
            const im_bins *bins = &counts.population[k / 2][k % 2];
            for (size_t i = 0; i < bins->count; i++) {
                const double draw = gsl_rng_uniform(random);
                bins->bin[i].value = draw < 0.1 ? 0.0 : pow(10.0, draw * (1 + trial));
            }
        }
        refit(trial % 2 ? "closed=true" : "", 0);
        expect_possible(IM_MALE);
        cr_expect_gt(result->notes.of_kind[IM_WARNING].count, 0);
    }
    gsl_rng_free(random);
}

Test(fit_flaws, the_answer_repeats_and_can_ignore_the_calendar)
{
    const double first = refit("ignore-date=true", 0);
    cr_expect_eq(refit("ignore-date=true", 0), first);
    people.date[IM_FIRST] = 0.0;
    people.date[IM_SECOND] = 10.0;
    counts = count_population(&people, &pool);
    expect_near(refit("ignore-date=true", 0), first, 1e-6, "error of e0");
}

Test(fit_flaws, impossible_emigration_is_named)
{
    im_bin flow = {20.0, 30.0, -5e6};
    counts.migration[IM_MALE] = (im_bins){1, &flow, 0.0};
    refit("", 0);
    expect_possible(IM_MALE);
    cr_expect_not_null(note_with(result, IM_WARNING, "exceeds the male cohorts"));
    expect_refusal("closed=true", IM_BAD_OPTION, "migration is given");
}

Test(fit_flaws, censuses_with_nothing_in_common_are_refused)
{
    scale_census(IM_SECOND, 0.0);
    expect_refusal("", IM_BAD_INPUT, "no male cohort is counted at both dates");
    counts.date[IM_SECOND] = counts.date[IM_FIRST];
    expect_refusal("", IM_BAD_INPUT, "0 years apart");
    counts = (im_counts){0};
    expect_refusal("", IM_BAD_INPUT, "neither sex");
}

Test(fit_flaws, ages_beyond_the_table_join_its_open_group)
{
    const double usual = refit("", 65);
    people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 1.0, 120.0};
    counts = count_population(&people, &pool);
    expect_near(refit("", 65), usual, 0.01, "error of e65");
}
