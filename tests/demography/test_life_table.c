#include "core/sex.h"
#include "demography/from_hazard.h"
#include "demography/intervals.h"
#include "demography/life_table.h"
#include "demography/loaded.h"
#include "support/stable.h"
#include "support/support.h"

static im_pool pool;
static im_notes notes;

static void release(void)
{
    im_pool_free(&pool);
    im_pool_free(&notes.pool);
}

TestSuite(life_table, .fini = release);

static im_life_table completed(im_life_table given)
{
    im_life_table table;
    im_error error;
    require_ok(im_life_table_from_columns(&given, IM_MALE, &pool, &table, &notes, &error), &error);
    return table;
}

/* Groups 0, 1-4, 5-9, ... 95+, or single years to 100+, with the hazard at mid-group. */
static im_life_table gompertz_rates(bool abridged)
{
    im_life_table given = {.rows = abridged ? 21 : 101};
    double *age = given.column[IM_AGE] = im_pool_doubles(&pool, given.rows + 1);
    double *mx = given.column[IM_MX] = im_pool_doubles(&pool, given.rows);
    for (size_t i = 0; i < given.rows; i++) {
        age[i + 1] = abridged && i > 0 ? 5.0 * (double)i : (double)i + 1.0;
        mx[i] = stable_hazard((age[i] + age[i + 1]) / 2.0);
    }
    return given;
}

Test(life_table, has_the_expectancy_of_its_hazard)
{
    const im_life_table single = completed(gompertz_rates(false));
    const im_life_table abridged = completed(gompertz_rates(true));
    expect_near(single.column[IM_EX][0], stable_expectancy(0), 0.01, "single years");
    expect_near(abridged.column[IM_EX][0], stable_expectancy(0), 0.1, "abridged");
    expect_near(single.column[IM_AX][0], 0.14929 - 1.99545 * stable_hazard(0.5), 1e-15, "a0");
    double deaths = 0.0;
    for (size_t i = 0; i < abridged.rows; i++) {
        deaths += abridged.column[IM_DX][i];
        expect_near(abridged.column[IM_DX][i] / abridged.column[IM_PERSON_YEARS][i],
                    abridged.column[IM_MX][i], 1e-14, "m = d / L");
    }
    expect_near(deaths, IM_RADIX, 1e-8, "everyone dies");
}

Test(life_table, is_the_same_from_mx_qx_or_lx)
{
    for (int abridged = 0; abridged < 2; abridged++) {
        const im_life_table from_m = completed(gompertz_rates(abridged));
        const im_column sources[] = {IM_QX, IM_LX};
        for (size_t s = 0; s < 2; s++) {
            im_life_table given = {
                .rows = from_m.rows,
                .column = {[IM_AGE] = from_m.column[IM_AGE], [IM_EX] = from_m.column[IM_EX]}};
            given.column[sources[s]] = from_m.column[sources[s]];
            const im_life_table table = completed(given);
            for (size_t i = 0; i < table.rows; i++) {
                expect_near(table.column[IM_MX][i], from_m.column[IM_MX][i], 1e-10, "mx");
            }
        }
    }
}

Test(life_table, from_ex_alone_has_that_ex)
{
    const im_life_table full = completed(gompertz_rates(false));
    const im_life_table table = completed(
        (im_life_table){full.rows, {[IM_AGE] = full.column[IM_AGE], [IM_EX] = full.column[IM_EX]}});
    expect_near(table.column[IM_EX][0], full.column[IM_EX][0], 1e-4, "e0");
    expect_near(table.column[IM_MX][70], full.column[IM_MX][70], 1e-12, "m70");
}

Test(life_table, without_a_rate_for_the_open_group_extrapolates_and_says_so)
{
    const im_life_table full = completed(gompertz_rates(false));
    const im_life_table table = completed(
        (im_life_table){86, {[IM_AGE] = full.column[IM_AGE], [IM_LX] = full.column[IM_LX]}});
    expect_near(table.column[IM_EX][85], stable_expectancy(85), 0.4, "e85");
    expect_contains(im_notes_get(&notes, IM_WARNING, 0), "85 and over");
}

Test(life_table, keeps_a_given_ax_and_starts_at_any_age)
{
    double age[] = {60, 65, 70};
    double mx[] = {0.02, 0.9, 0.1};
    double ax[] = {2.0, NAN, NAN};
    const im_life_table table =
        completed((im_life_table){3, {[IM_AGE] = age, [IM_MX] = mx, [IM_AX] = ax}});
    expect_near(table.column[IM_QX][0], 0.1 / 1.06, 1e-15, "q from m and the given a");
    cr_expect(table.column[IM_QX][1] > 0.95 && table.column[IM_QX][1] <= 1.0);
    expect_near(table.column[IM_EX][2], 10.0, 1e-14, "open group");
}

Test(life_table, of_a_constant_hazard_on_a_grid_is_exponential)
{
    const im_grid grid = {0.3, 201};
    double *cumulative = im_pool_doubles(&pool, grid.ages);
    for (size_t i = 0; i < grid.ages; i++) {
        cumulative[i] = 0.8 * im_grid_age(grid, i);
    }
    im_life_table table;
    cr_assert_eq(im_life_table_from_cumulative(grid, im_grid_age(grid, grid.ages - 1), cumulative,
                                               IM_MALE, &pool, &table, NULL),
                 IM_OK);
    expect_near(table.column[IM_MX][0], 0.8, 1e-9, "mx");
    expect_near(table.column[IM_EX][3], 1.25, 1e-9, "ex");
}

Test(life_table, intervals_match_a_perturbation_of_the_rates)
{
    /* One parameter scales all rates, with a standard deviation of 1%. */
    im_life_table given = gompertz_rates(false);
    im_life_table table = completed(given);
    const im_table_slopes slopes = {1, &(double){1e-4}, im_pool_doubles(&pool, 2 * given.rows),
                                    NULL};
    for (size_t i = 0; i < given.rows; i++) {
        slopes.rise[2 * i] = given.column[IM_MX][i];
    }
    cr_assert_eq(im_life_table_add_intervals(&table, &slopes, &pool, NULL), IM_OK);
    for (size_t i = 0; i < given.rows; i++) {
        given.column[IM_MX][i] *= exp(0.0196);
    }
    expect_near(table.column[IM_MX_UPPER][50], given.column[IM_MX][50], 1e-7, "upper mx");
    expect_near(table.column[IM_EX_LOWER][65], completed(given).column[IM_EX][65], 0.003,
                "lower ex");
}
