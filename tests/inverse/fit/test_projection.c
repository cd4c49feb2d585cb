#include "inverse/fit/population.h"
#include "inverse/fit/projection.h"

static void true_hazard(const population *people, double *hazard)
{
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        const siler mortality = people->mortality[i / IM_AGES];
        const double age = (double)(i % IM_AGES);
        hazard[i] = siler_cumulative(mortality, age + 1.0) - siler_cumulative(mortality, age);
    }
}

static void project_truth(im_projection *projection, im_pool *pool, const population *people)
{
    im_error error = {0};
    double hazard[IM_UNKNOWNS];
    const im_counts counts = count_population(people, pool);
    require_ok(im_projection_init(projection, pool, &counts, 1.0, &error), &error);
    true_hazard(people, hazard);
    im_project(projection, hazard);
}

/* The largest residual among the cohorts that are aged 5 to 75 at the first census. */
static double largest_residual(const population *people)
{
    im_pool pool = {0};
    im_projection projection;
    project_truth(&projection, &pool, people);
    double largest = 0.0;
    size_t compared = 0;
    for (size_t t = 0; t < projection.grouping.targets.count; t++) {
        const im_cohort_group *target = &projection.grouping.targets.group[t];
        if (target->lower >= 5.0 && target->upper <= 75.0) {
            largest = fmax(largest, fabs(projection.residual[t]));
            compared++;
        }
    }
    cr_expect_geq(compared, 12);
    im_pool_free(&pool);
    return largest;
}

Test(fit_projection, the_true_hazard_leaves_no_residual)
{
    const population people = usual_population();
    cr_expect_lt(largest_residual(&people), 1e-4);
}

Test(fit_projection, groups_that_do_not_line_up_are_graduated)
{
    population people = usual_population();
    people.date[IM_SECOND] = 2007.4;
    people.groups[IM_FIRST] = (age_groups){0.0, 5.0, 85.0};
    people.groups[IM_SECOND] = (age_groups){0.0, 10.0, 90.0};
    /* Filling each group evenly would leave 1e-2. */
    cr_expect_lt(largest_residual(&people), 2e-3);
}

static double arrivals_at_25(double age)
{
    return 0.002 + 0.02 * exp(-(age - 25.0) * (age - 25.0) / 50.0);
}

Test(fit_projection, given_migrants_join_their_cohorts)
{
    population people = usual_population();
    people.migration = arrivals_at_25;
    /* They add up to 20%. The estimator takes them as evenly spread over the interval. */
    cr_expect_lt(largest_residual(&people), 1e-2);
}

static void expect_jacobian(population people, double open_tolerance)
{
    im_pool pool = {0};
    im_projection projection;
    project_truth(&projection, &pool, &people);
    const size_t targets = projection.grouping.targets.count;
    const double *before = im_pool_copy(&pool, projection.expected, targets, sizeof(double));
    const im_dense jacobian = im_dense_alloc(&pool, targets, IM_UNKNOWNS);
    im_dense_copy(jacobian, projection.jacobian);
    for (size_t i = 0; i < IM_UNKNOWNS; i += 13) {
        double hazard[IM_UNKNOWNS];
        true_hazard(&people, hazard);
        hazard[i] += 1e-6;
        im_project(&projection, hazard);
        for (size_t t = 0; t < targets; t++) {
            const bool open = projection.grouping.targets.group[t].open;
            expect_near(log(projection.expected[t] / before[t]) / 1e-6,
                        im_dense_row(jacobian, t)[i], open ? open_tolerance : 2e-3, "derivative");
        }
    }
    im_pool_free(&pool);
}

Test(fit_projection, the_jacobian_matches_differences)
{
    population people = usual_population();
    people.migration = arrivals_at_25;
    expect_jacobian(people, 2e-2);
}

Test(fit_projection, the_jacobian_follows_the_ages_within_an_open_group)
{
    population people = usual_population();
    people.groups[IM_FIRST] = people.groups[IM_SECOND] = (age_groups){0.0, 1.0, 60.0};
    expect_jacobian(people, 2e-3);
}

/* Whitened by their stated covariance, the residuals of random populations have variance one. */
Test(fit_projection, chance_has_the_stated_covariance)
{
    population people = usual_population();
    people.persons = 1e5;
    people.date[IM_SECOND] = 2007.4;
    people.groups[IM_FIRST] = (age_groups){0.0, 1.0, 100.0};
    people.groups[IM_SECOND] = (age_groups){0.0, 5.0, 90.0};
    double squares = 0.0;
    double terms = 0.0;
    for (people.seed = 1; people.seed <= 40; people.seed++) {
        im_pool pool = {0};
        im_projection projection;
        project_truth(&projection, &pool, &people);
        cr_assert(isfinite(im_dense_invert(projection.chance)));
        im_dense_apply(projection.scratch, projection.chance, projection.residual);
        squares += im_dense_dot(projection.scratch, projection.residual, projection.chance.rows);
        terms += (double)projection.chance.rows;
        im_pool_free(&pool);
    }
    expect_near(squares / terms, 1.0, 4.0 * sqrt(2.0 / terms), "mean square");
}
