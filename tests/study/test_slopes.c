#include "study/slopes.h"
#include "support/support.h"

#include <math.h>

enum { MOST = 8 };

/* Solved cases err by 3 value^2 below 1 and by 3 value above; failed ones by far more. */
static double slope_of(const double *value, const bool *solved, size_t count, double *orders)
{
    double errors[MOST];
    for (size_t i = 0; i < count; i++) {
        errors[i] = solved[i] ? 3.0 * value[i] * fmin(value[i], 1.0) : 1e6;
    }
    im_pool pool = {0};
    im_ladder ladder;
    cr_assert(im_ladder_init(&ladder, count, value, solved, &pool));
    im_ladder_orders(&ladder, errors, 1, orders);
    const double slope = im_ladder_slope(&ladder, errors, 1);
    im_pool_free(&pool);
    return slope;
}

Test(slopes, the_longest_run_of_solved_cases_gives_the_slope)
{
    double orders[MOST];
    const double value[] = {0.1, 0.2, 0.5, 2, 4, 8};
    const bool solved[] = {true, true, false, true, true, true};
    cr_assert_float_eq(slope_of(value, solved, 6, orders), 1.0, 1e-12);
    cr_assert(isnan(orders[0]) && isnan(orders[2]) && isnan(orders[3]));
    cr_assert_float_eq(orders[1], 2.0, 1e-12);
    cr_assert_float_eq(orders[5], 1.0, 1e-12);
}

Test(slopes, of_two_runs_that_are_as_long_the_smaller_values_win)
{
    double orders[MOST];
    const bool solved[] = {true, true, false, true, true};
    cr_assert_float_eq(slope_of((double[]){0.1, 0.2, 0.5, 2, 4}, solved, 5, orders), 2.0, 1e-12);
    cr_assert_float_eq(slope_of((double[]){4, 2, 0.5, 0.2, 0.1}, solved, 5, orders), 2.0, 1e-12);
    cr_assert(isnan(orders[0]) && isfinite(orders[4]));
}

Test(slopes, a_failure_parts_its_neighbours_by_value_whatever_the_list_says)
{
    double orders[MOST];
    cr_assert(isnan(slope_of((double[]){0.1, 0.4, 0.2}, (bool[]){true, true, false}, 3, orders)));
    cr_assert(isnan(orders[0]) && isnan(orders[1]) && isnan(orders[2]));
}

Test(slopes, zeros_words_and_repeated_values_give_none)
{
    double orders[MOST];
    const bool solved[] = {true, true, true, true};
    cr_assert_float_eq(slope_of((double[]){0, NAN, 0.1, 0.2}, solved, 4, orders), 2.0, 1e-12);
    cr_assert(isnan(orders[1]) && isnan(orders[2]));
    cr_assert(isnan(slope_of((double[]){0.1, 0.1}, solved, 2, orders)));
    cr_assert(isnan(orders[0]) && isnan(orders[1]));
}
