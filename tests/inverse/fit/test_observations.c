/* The rows of an interval's design, against finite differences and closed forms. */
#include "inverse/fit/history.h"
#include "inverse/fit/observations/estimates.h"
#include "inverse/fit/observations/observations.h"

static im_pool pool;
static history country;
static double trend[IM_UNKNOWNS];
static im_candidate candidate = {.trend = trend};
static im_linearisation about = {&candidate, .with_cohorts = true, .afresh = true};

static void set_up(void)
{
    country = usual_history();
    country.width = 1.0;
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        const siler mortality = country.mortality[i / IM_AGES];
        const double age = (double)(i % IM_AGES);
        about.hazard[i] = siler_cumulative(mortality, age + 1.0) - siler_cumulative(mortality, age);
    }
}

static void tear_down(void)
{
    im_pool_free(&pool);
}

TestSuite(fit_observations, .init = set_up, .fini = tear_down);

static im_counts counted(void)
{
    return live_through(&country, &pool).interval[0];
}

/* About the true hazard. */
static im_intercensal *observe(im_counts counts, im_outside_estimate *rows, size_t count)
{
    im_error error = {0};
    im_intercensal *interval = im_pool_alloc(&pool, 1, sizeof *interval);
    cr_assert_not_null(interval);
    im_intercensal_init(interval, &counts, &(im_fit_options){.coverage = NAN});
    require_ok(im_estimates_weigh(interval, &(im_count_series){1, &counts},
                                  &(im_evidence){count, rows}, &pool, &error),
               &error);
    require_ok(im_observations_init(interval, &pool, &error), &error);
    im_observations_linearise(interval, &about);
    return interval;
}

static im_outside_estimate row_of(const char *measure, int sex, double value)
{
    return (im_outside_estimate){"row", measure, sex, 1990.0, 2000.0, value, NAN, NAN};
}

/* A change of a field, which is smooth in age and differs between the sexes. */
static double wave(size_t unknown)
{
    const double age = fmin((double)(unknown % IM_AGES), 85.0);
    return unknown < IM_AGES ? cos(age / 17.0) : 0.5 + sin(age / 11.0);
}

static double along_wave(const im_intercensal *interval, im_field field, size_t row)
{
    double sum = 0.0;
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        sum += im_dense_row(interval->design.slope[field], row)[i] * wave(i);
    }
    return sum;
}

static const double *residuals_at(im_intercensal *interval, double step)
{
    im_linearisation moved = about;
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        const double logit = log(about.hazard[i] / (IM_HAZARD_CEILING - about.hazard[i]));
        moved.hazard[i] = im_hazard_of_logit(logit + step * wave(i));
    }
    im_observations_linearise(interval, &moved);
    return im_pool_copy(&pool, interval->design.residual, interval->design.rows, sizeof(double));
}

Test(fit_observations, slopes_by_the_logits_match_differences)
{
    const double step = 1e-5;
    im_outside_estimate rows[] = {
        row_of("5q0", IM_BOTH_SEXES, 0.2),  row_of("1q0", IM_FEMALE, 0.1),
        row_of("45q15", IM_MALE, 0.4),      row_of("20q60", IM_BOTH_SEXES, 0.7),
        row_of("e0", IM_BOTH_SEXES, 50.0),  row_of("e60", IM_FEMALE, 15.0),
        row_of("e60", IM_BOTH_SEXES, 15.0), row_of("e110", IM_MALE, 1.0),
        row_of("coverage", IM_MALE, 1.0),   row_of("net_migration", IM_FEMALE, 0.0)};
    country.births = true;
    im_intercensal *interval = observe(counted(), rows, sizeof rows / sizeof *rows);
    const size_t cohorts = im_observations_beyond_cohorts(interval);
    const double *above = residuals_at(interval, step);
    const double *below = residuals_at(interval, -step);
    cr_assert_eq(interval->design.rows, cohorts + sizeof rows / sizeof *rows);
    for (size_t r = 0; r < interval->design.rows; r++) {
        expect_near(along_wave(interval, IM_BY_LOGIT, r), (below[r] - above[r]) / (2.0 * step),
                    r < cohorts ? 2e-3 : 1e-4, r < cohorts ? "cohort" : rows[r - cohorts].measure);
    }
}

/* Among the cohorts that no open group holds. */
static void expect_slopes(const im_intercensal *before, const im_intercensal *after, im_field field,
                          double step, double tolerance)
{
    const im_cohort_groups *targets = &before->projection.grouping.targets;
    size_t compared = 0;
    cr_assert_eq(before->design.rows, after->design.rows);
    for (size_t t = 0; t < targets->count; t++) {
        if (!targets->group[t].open) {
            expect_near(along_wave(before, field, t),
                        (after->design.residual[t] - before->design.residual[t]) / step, tolerance,
                        "slope");
            compared++;
        }
    }
    cr_expect_geq(compared, 30);
}

static im_counts miscounted(int date, double step)
{
    const im_counts counts = counted();
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t age = 0; age < counts.population[date][sex].count; age++) {
            counts.population[date][sex].bin[age].value *= exp(step * wave(im_unknown(sex, age)));
        }
    }
    return counts;
}

/* Where births are implied, a group follows the women only at its mean time of birth. */
Test(fit_observations, slopes_by_each_census_match_differences)
{
    im_outside_estimate fertility = row_of("tfr", IM_FEMALE, country.fertility);
    for (int k = 0; k < 2 * IM_DATES; k++) {
        const int date = k / 2;
        country.births = k % 2;
        expect_slopes(observe(counted(), &fertility, 1),
                      observe(miscounted(date, 1e-4), &fertility, 1),
                      date == IM_FIRST ? IM_BY_FIRST_CENSUS : IM_BY_SECOND_CENSUS, 1e-4,
                      country.births ? 5e-3 : 0.03);
    }
}

Test(fit_observations, slopes_by_the_births_match_differences)
{
    const double step = 1e-4;
    country.births = true;
    country.date[1] = 1997.0;
    const im_counts more = counted();
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t k = 0; k < more.births[sex].count; k++) {
            more.births[sex].bin[k].value *= exp(step * wave(im_unknown(sex, 0)));
        }
    }
    expect_slopes(observe(counted(), NULL, 0), observe(more, NULL, 0), IM_BY_BIRTHS, step, 1e-3);
}

static double wave_of_males(double age)
{
    return 1e-5 * wave(im_year_of_age(age));
}

Test(fit_observations, slopes_by_migration_match_a_population_that_migrates)
{
    population people = usual_population();
    people.mortality[IM_MALE] = country.mortality[IM_MALE];
    im_outside_estimate total = row_of("net_migration", IM_MALE, 0.0);
    total.from = people.date[IM_FIRST];
    total.to = people.date[IM_SECOND];
    const im_intercensal *closed = observe(count_population(&people, &pool), &total, 1);
    people.migration = wave_of_males;
    im_counts counts = count_population(&people, &pool);
    const double migrants = im_bins_total(&counts.migration[IM_MALE]);
    const im_intercensal *given = observe(counts, &total, 1);
    counts.migration[IM_MALE] = counts.migration[IM_FEMALE] = (im_bins){0};
    const im_intercensal *open = observe(counts, &total, 1);
    for (size_t t = 0; t < 17; t++) {
        expect_near(along_wave(closed, IM_BY_MIGRATION, t),
                    (open->design.residual[t] - closed->design.residual[t]) / 1e-5, 0.02, "slope");
    }
    const im_weighed_estimate *estimate = &closed->estimate[0];
    expect_near(along_wave(closed, IM_BY_MIGRATION, estimate->row),
                migrants / estimate->unit / 1e-5, 0.01, "mean of the rates");
    expect_near(-given->design.residual[estimate->row] * given->estimate[0].unit / migrants, 1.0,
                1e-9, "total of the migrants given");
}

static double total_of(const im_counts *counts, int date, int sex)
{
    return (sex != IM_FEMALE ? im_bins_total(&counts->population[date][IM_MALE]) : 0.0) +
           (sex != IM_MALE ? im_bins_total(&counts->population[date][IM_FEMALE]) : 0.0);
}

Test(fit_observations, slopes_of_coverage_match_the_change_of_a_total)
{
    const double step = 1e-5;
    im_outside_estimate rows[] = {row_of("coverage", IM_MALE, 0.95),
                                  row_of("coverage", IM_BOTH_SEXES, 0.95),
                                  row_of("coverage", IM_FEMALE, 0.95)};
    rows[0].to = 1990.0;
    rows[1].from = 2000.0;
    const double sign[][IM_DATES] = {{1.0, 0.0}, {0.0, 1.0}, {-1.0, 1.0}};
    const im_counts counts = counted();
    const im_intercensal *interval = observe(counts, rows, 3);
    for (int date = 0; date < IM_DATES; date++) {
        const im_counts more = miscounted(date, step);
        const im_field field = date == IM_FIRST ? IM_BY_FIRST_CENSUS : IM_BY_SECOND_CENSUS;
        for (size_t e = 0; e < 3; e++) {
            const double ratio =
                total_of(&more, date, rows[e].sex) / total_of(&counts, date, rows[e].sex);
            expect_near(along_wave(interval, field, interval->estimate[e].row),
                        sign[e][date] * log(ratio) / step, 1e-5, "slope");
        }
    }
}

Test(fit_observations, true_mortality_leaves_no_residual)
{
    const siler male = country.mortality[IM_MALE], female = country.mortality[IM_FEMALE];
    const double men = 1.05 * exp(-siler_cumulative(male, 60.0));
    const double women = exp(-siler_cumulative(female, 60.0));
    im_outside_estimate rows[] = {
        row_of("5q0", IM_BOTH_SEXES,
               -(1.05 * expm1(-siler_cumulative(male, 5)) + expm1(-siler_cumulative(female, 5))) /
                   2.05),
        row_of("45q15", IM_MALE, -expm1(siler_cumulative(male, 15) - siler_cumulative(male, 60))),
        row_of("e0", IM_FEMALE, siler_expectancy(female, 0)),
        row_of("e60", IM_BOTH_SEXES,
               (men * siler_expectancy(male, 60) + women * siler_expectancy(female, 60)) /
                   (men + women))};
    const im_intercensal *interval = observe(counted(), rows, 4);
    for (size_t e = 0; e < 4; e++) {
        expect_near(interval->design.residual[interval->estimate[e].row], 0.0, 1e-3,
                    rows[e].measure);
    }
}

/* A logit that falls by 0.02 a year lowers a small cumulative hazard by about as much. */
Test(fit_observations, an_estimate_for_the_end_of_the_interval_allows_for_the_trend)
{
    im_outside_estimate rows[] = {row_of("10q20", IM_MALE, 0.06), row_of("10q20", IM_MALE, 0.06)};
    rows[1].from = 1998.0;
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        trend[i] = -0.02;
    }
    const im_intercensal *interval = observe(counted(), rows, 2);
    const double *residual = interval->design.residual + interval->estimate[0].row;
    expect_near(residual[1] - residual[0], 4.0 * 0.02, 1e-3, "allowance");
}

Test(fit_observations, true_fertility_implies_the_births)
{
    for (int k = 0; k < 4; k++) {
        country.width = k % 2 ? 5.0 : 1.0;
        country.date[1] = k / 2 ? 1997.4 : 2000.0;
        im_outside_estimate fertility = row_of("tfr", IM_FEMALE, country.fertility);
        const chronicle told = live_through(&country, &pool);
        const im_bins *births = observe(told.interval[0], &fertility, 1)->counts.births;
        expect_near((im_bins_total(&births[IM_MALE]) + im_bins_total(&births[IM_FEMALE])) /
                        told.births[0],
                    1.0, 0.01, "births over the truth");
    }
}

Test(fit_observations, the_direction_of_fertility_matches_differences)
{
    const double step = 1e-4;
    im_outside_estimate rows[] = {row_of("tfr", IM_FEMALE, 6.0),
                                  row_of("tfr", IM_FEMALE, 6.0 * exp(step))};
    country.date[1] = 1997.0;
    const im_intercensal *before = observe(counted(), &rows[0], 1);
    const im_intercensal *after = observe(counted(), &rows[1], 1);
    expect_near(before->estimate[0].direction[0], -1.0, 1e-9, "youngest group");
    for (size_t r = 0; r < before->design.rows; r++) {
        expect_near(before->estimate[0].direction[r],
                    (after->design.residual[r] - before->design.residual[r]) / step, 1e-3,
                    "direction");
    }
}

/* Of their best combination, by generalised least squares. */
static double combined_variance(im_outside_estimate *rows, size_t count, double *weight)
{
    const im_intercensal *interval = observe(counted(), rows, count);
    const size_t first = interval->estimate[0].row;
    const im_dense precision = im_dense_alloc(&pool, count, count);
    double total = 0.0;
    for (size_t k = 0; k < count * count; k++) {
        precision.values[k] =
            im_dense_row(interval->design.fixed, first + k / count)[first + k % count];
    }
    cr_assert(isfinite(im_dense_invert(precision)));
    for (size_t k = 0; k < count * count; k++) {
        total += precision.values[k];
    }
    for (size_t k = 0; weight != NULL && k < count * count; k++) {
        weight[k / count] += precision.values[k] / total;
    }
    return 1.0 / total;
}

static im_outside_estimate expectancy_within(double deviation)
{
    im_outside_estimate row = row_of("e0", IM_MALE, 50.0);
    row.lower = row.value * exp(-1.96 * deviation);
    row.upper = row.value * exp(1.96 * deviation);
    return row;
}

Test(fit_observations, a_vague_estimate_adds_next_to_nothing_to_a_precise_one)
{
    im_outside_estimate rows[] = {expectancy_within(0.01), expectancy_within(0.2)};
    double weight[2] = {0};
    expect_near(combined_variance(rows, 1, NULL), 1e-4, 1e-8, "variance of one");
    expect_near(combined_variance(rows, 2, weight), 1e-4, 1e-6, "variance of both");
    cr_expect(weight[1] >= 0.0 && weight[1] < 0.01, "the vague one weighs %g", weight[1]);
}

Test(fit_observations, ten_yearly_estimates_weigh_less_than_two_independent_ones)
{
    im_outside_estimate rows[10];
    for (size_t k = 0; k < 10; k++) {
        rows[k] = expectancy_within(0.02);
        rows[k].from = 1990.0 + (double)k;
        rows[k].to = rows[k].from + 1.0;
    }
    const double worth = 0.02 * 0.02 / combined_variance(rows, 10, NULL);
    cr_expect(worth > 1.0 && worth < 2.0, "they are worth %g", worth);
}

Test(fit_observations, an_interval_that_reaches_zero_is_wide)
{
    im_outside_estimate rows[] = {row_of("5q0", IM_MALE, 0.05), row_of("5q0", IM_MALE, 0.05)};
    rows[0].lower = 0.02;
    rows[1].lower = 0.0;
    rows[0].upper = rows[1].upper = 0.051;
    const im_intercensal *interval = observe(counted(), rows, 2);
    cr_expect_geq(interval->estimate[1].deviation, interval->estimate[0].deviation);
}

Test(fit_observations, prevalences_are_weighed_by_their_intervals)
{
    im_outside_estimate rows[] = {row_of("hiv", IM_BOTH_SEXES, 10.0),
                                  row_of("hiv", IM_BOTH_SEXES, 1.0)};
    rows[0].lower = 9.0;
    rows[0].upper = 11.0;
    rows[1].lower = 0.0;
    rows[1].upper = 50.0;
    const im_covariates *alone = observe(counted(), rows, 1)->covariates;
    const im_covariates *both = observe(counted(), rows, 2)->covariates;
    expect_near(alone->value[IM_HIV], log(11.0), 1e-12, "covariate");
    expect_near(both->value[IM_HIV], log(11.0), 0.05, "covariate");
    cr_expect_lt(both->variance[IM_HIV], 0.1 * 0.1);
}

static im_status check_against(im_fit_options options, im_outside_estimate row, im_error *error)
{
    return im_estimates_check_options(observe(counted(), &row, 1), 1, &options, error);
}

Test(fit_observations, an_estimate_of_what_the_options_fix_is_refused)
{
    const im_fit_options closed = {.closed = true, .coverage = NAN}, known = {.coverage = 0.97};
    im_outside_estimate migrants = row_of("net_migration", IM_MALE, -5000.0);
    im_error error = {0};
    cr_expect_eq(check_against(closed, migrants, &error), IM_BAD_OPTION);
    expect_contains(error.message, "row: net_migration is -5000, but --closed");
    cr_expect_eq(check_against(closed, row_of("coverage", IM_MALE, 0.97), &error), IM_BAD_OPTION);
    expect_contains(error.message, "row: coverage is 0.97, but --closed");
    cr_expect_eq(check_against(known, row_of("coverage", IM_MALE, 1.0), &error), IM_BAD_OPTION);
    expect_contains(error.message, "row: coverage is 1, but --coverage");

    cr_expect_eq(check_against(known, migrants, &error), IM_OK);
    cr_expect_eq(check_against(closed, row_of("net_migration", IM_MALE, 0.0), &error), IM_OK);
    cr_expect_eq(check_against(closed, row_of("coverage", IM_MALE, 1.0), &error), IM_OK);
    migrants.from = 2000.0;
    migrants.to = 2005.0;
    cr_expect_eq(check_against(closed, migrants, &error), IM_OK);
}
