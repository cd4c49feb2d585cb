/* What each measure of outside evidence does to the fit. Values are set relative to the fit without
 * evidence, so that no figure of the prior is assumed. */
#include "inverse/fit/history.h"

#include <string.h>

static im_pool pool;
static history country;
static im_counts counts;
static im_result *result;

static void set_up(void)
{
    country = usual_history();
    counts = live_through(&country, &pool).interval[0];
}

static void tear_down(void)
{
    im_result_free(result);
    im_pool_free(&pool);
}

TestSuite(fit_evidence, .init = set_up, .fini = tear_down);

static im_outside_estimate row_of(const char *measure, int sex, double value, double lower,
                                  double upper)
{
    return (im_outside_estimate){"evidence.csv:7", measure, sex,   1990.0,
                                 2000.0,           value,   lower, upper};
}

static im_fit_input input_with(im_outside_estimate *row)
{
    return (im_fit_input){.counts = {1, &counts}, .evidence = {row != NULL, row}};
}

static void refit(const char *settings, im_outside_estimate *row)
{
    im_result_free(result);
    result = fit_input(input_with(row), settings);
}

static const double *values_at(const char *path)
{
    const im_entry *entry = im_record_find(&result->record, "%s", path);
    cr_assert_not_null(entry, "no %s", path);
    return entry->values;
}

static void expect_contradiction(const char *settings, im_outside_estimate row)
{
    refit(settings, &row);
    expect_contains(note_with(result, IM_WARNING, "contradicts"), row.place);
}

/* The measure is in the result at `path`, from `offset` on, with its interval. `wide` is one that
 * says almost nothing. */
static void expect_weighed(const char *measure, int sex, const char *path, size_t offset,
                           double wide_lower, double wide_upper)
{
    refit("prior=raw", NULL);
    const double *found = values_at(path) + offset;
    const double before = found[0], width = found[2] - found[1];
    const double gap = (found[2] - before) / 2.0, value = before + gap;
    im_outside_estimate narrow = row_of(measure, sex, value, value - gap / 20, value + gap / 20);
    im_outside_estimate wide = row_of(measure, sex, value, wide_lower, wide_upper);

    refit("prior=raw", &narrow);
    found = values_at(path) + offset;
    expect_near(found[0], value, gap / 20.0, "with a narrow interval");
    expect_near(values_at("evidence/fitted")[0], found[0], gap / 20.0, "fitted value");
    cr_expect_lt(found[2] - found[1], width / 5.0);
    cr_expect_null(note_with(result, IM_WARNING, "contradicts"));

    refit("prior=raw", &wide);
    found = values_at(path) + offset;
    expect_near(found[0], before, gap / 10.0, "with a wide interval");
    expect_near(values_at("evidence/fitted")[0], found[0], gap / 20.0, "fitted value");
    expect_near(found[2] - found[1], width, width / 10.0, "width");
    cr_expect_null(note_with(result, IM_WARNING, "contradicts"));
}

Test(fit_evidence, child_mortality)
{
    expect_weighed("5q0", IM_FEMALE, "summary/female/5q0", 0, 1e-4, 0.999);
    country.births = true;
    counts = live_through(&country, &pool).interval[0];
    expect_contradiction("prior=raw", row_of("5q0", IM_BOTH_SEXES, 0.01, 0.009, 0.011));
    expect_contradiction("", row_of("5q0", IM_BOTH_SEXES, 0.01, 0.009, 0.011));
}

Test(fit_evidence, adult_mortality)
{
    expect_weighed("45q15", IM_MALE, "summary/male/45q15", 0, 1e-4, 0.999);
    expect_contradiction("", row_of("45q15", IM_MALE, 0.04, 0.035, 0.045));
}

Test(fit_evidence, life_expectancy)
{
    expect_weighed("e0", IM_MALE, "summary/male/e0", 0, 10.0, 200.0);
    expect_weighed("e65", IM_FEMALE, "summary/female/e65", 0, 1.0, 100.0);
    expect_contradiction("", row_of("e0", IM_BOTH_SEXES, 82.0, 81.0, 83.0));
}

Test(fit_evidence, net_migration)
{
    expect_weighed("net_migration", IM_MALE, "net_migration/male", 0, -5e6, 5e6);
    expect_contradiction("", row_of("net_migration", IM_BOTH_SEXES, 5e6, 4.9e6, 5.1e6));
}

Test(fit_evidence, coverage)
{
    expect_weighed("coverage", IM_BOTH_SEXES, "coverage", 3, 0.3, 3.0);
    expect_contradiction("", row_of("coverage", IM_BOTH_SEXES, 1.4, 1.39, 1.41));
}

/* More births for the same children counted are more deaths. */
Test(fit_evidence, fertility)
{
    const double tfr = country.fertility;
    double response[2];
    for (int wide = 0; wide < 2; wide++) {
        const double factor = wide ? 20.0 : 1.01;
        double dying[2];
        for (int more = 0; more < 2; more++) {
            const double value = tfr * (more ? 1.05 : 1.0);
            im_outside_estimate row =
                row_of("tfr", IM_FEMALE, value, value / factor, value * factor);
            refit("prior=exact", &row);
            dying[more] = -log1p(-values_at("summary/female/5q0")[0]);
            cr_expect_null(note_with(result, IM_WARNING, "contradicts"));
        }
        response[wide] = (dying[1] - dying[0]) / log(1.05);
    }
    expect_near(response[0], 1.0, 0.3, "with a narrow interval");
    expect_near(response[1], 0.0, 0.1, "with a wide interval");
    expect_contradiction("", row_of("tfr", IM_FEMALE, 4.0, 3.9, 4.1));
    expect_contradiction("", row_of("tfr", IM_FEMALE, 2.0, 1.9, 2.1));
}

/* It informs the prior, so it shows best without the cohorts. */
Test(fit_evidence, hiv)
{
    const char *path = "summary/without_cohorts/female/45q15";
    im_outside_estimate rows[] = {row_of("hiv", IM_BOTH_SEXES, 0.5, 0.4, 0.6),
                                  row_of("hiv", IM_BOTH_SEXES, 15.0, 14.0, 16.0),
                                  row_of("hiv", IM_BOTH_SEXES, 0.5, 0.0, 100.0),
                                  row_of("hiv", IM_BOTH_SEXES, 15.0, 0.0, 100.0)};
    double dying[4];
    for (size_t k = 0; k < 4; k++) {
        refit("prior=raw", &rows[k]);
        dying[k] = values_at(path)[0];
        expect_near(values_at("evidence/fitted")[0], rows[k].value, 1e-9, "fitted value");
    }
    cr_expect_gt(dying[1], 1.1 * dying[0]);
    expect_near(dying[3], dying[2], (dying[1] - dying[0]) / 3.0, "with wide intervals");
}

Test(fit_evidence, hiv_beyond_the_range_that_was_learnt_only_widens_the_interval)
{
    double dying[2][3];
    for (size_t k = 0; k < 2; k++) {
        im_outside_estimate row = row_of("hiv", IM_BOTH_SEXES, k == 0 ? 30.0 : 50.0, NAN, NAN);
        refit("prior=raw", &row);
        memcpy(dying[k], values_at("summary/without_cohorts/female/45q15"), sizeof dying[k]);
    }
    expect_near(dying[1][0], dying[0][0], 1e-6, "45q15");
    cr_expect_gt(dying[1][2], dying[0][2]);
}

Test(fit_evidence, hiv_that_may_be_a_share_is_spelt_out)
{
    im_outside_estimate row = row_of("hiv", IM_BOTH_SEXES, 0.07, NAN, NAN);
    refit("prior=raw", &row);
    expect_contains(note_with(result, IM_REMARK, "percentage"), "not as 7%");
    row.value = 7.0;
    refit("prior=raw", &row);
    cr_expect_null(note_with(result, IM_REMARK, "percentage"));
}

Test(fit_evidence, the_fertility_of_men_is_not_that_of_women)
{
    im_outside_estimate row = row_of("tfr", IM_MALE, country.fertility, NAN, NAN);
    refit("prior=raw", &row);
    expect_contains(note_with(result, IM_WARNING, "not used"), "of women");
}

Test(fit_evidence, the_truth_contradicts_nothing)
{
    const siler women = country.mortality[IM_FEMALE];
    im_outside_estimate rows[] = {
        row_of("5q0", IM_FEMALE, -expm1(-siler_cumulative(women, 5.0)), NAN, NAN),
        row_of("e60", IM_FEMALE, siler_expectancy(women, 60.0), NAN, NAN),
        row_of("tfr", IM_FEMALE, country.fertility, NAN, NAN),
        row_of("net_migration", IM_BOTH_SEXES, 0.0, NAN, NAN),
        row_of("coverage", IM_BOTH_SEXES, 1.0, NAN, NAN)};
    result = fit_input((im_fit_input){.counts = {1, &counts}, .evidence = {5, rows}}, "");
    cr_expect_null(note_with(result, IM_WARNING, "contradicts"));
    cr_expect_null(note_with(result, IM_WARNING, "not used"));
}

Test(fit_evidence, an_estimate_for_another_date_changes_nothing)
{
    im_outside_estimate row = row_of("e0", IM_MALE, 70.0, 69.0, 71.0);
    row.from = 1999.5;
    row.to = 2010.0;
    refit("", NULL);
    const double before = values_at("summary/male/e0")[0];
    refit("", &row);
    cr_expect_eq(values_at("summary/male/e0")[0], before);
    cr_expect_gt(result->notes.of_kind[IM_WARNING].count, 0);
}

static void expect_refusal(const char *settings, im_outside_estimate row, im_status status,
                           const char *words)
{
    im_error error = {0};
    im_result_free(result);
    result = im_result_create(NULL);
    cr_expect_eq(try_fit(input_with(&row), settings, result, &error), status);
    expect_contains(error.message, row.place);
    expect_contains(error.message, words);
}

Test(fit_evidence, a_bad_row_is_named)
{
    expect_refusal("", row_of("cbr", IM_MALE, 40.0, NAN, NAN), IM_BAD_INPUT, "unknown measure");
    expect_refusal("", row_of("5q0", IM_MALE, 120.0, NAN, NAN), IM_BAD_INPUT, "per thousand");
    expect_refusal("", row_of("5q0", IM_MALE, 0.0, NAN, NAN), IM_BAD_INPUT, "must be between");
    expect_refusal("", row_of("60q60", IM_MALE, 0.9, NAN, NAN), IM_BAD_INPUT, "the ages of");
    expect_refusal("", row_of("e60", IM_MALE, 75.0, NAN, NAN), IM_BAD_INPUT, "must be between");
    expect_refusal("", row_of("e0", IM_MALE, 50.0, 51.0, 55.0), IM_BAD_INPUT, "excludes its value");
}

Test(fit_evidence, a_row_that_an_option_overrules_is_named)
{
    const im_outside_estimate survey = row_of("coverage", IM_BOTH_SEXES, 0.97, NAN, NAN);
    expect_refusal("closed=true", row_of("net_migration", IM_MALE, -5e3, NAN, NAN), IM_BAD_OPTION,
                   "--closed");
    expect_refusal("closed=true", survey, IM_BAD_OPTION, "--closed");
    expect_refusal("coverage=0.95", survey, IM_BAD_OPTION, "--coverage");
}
