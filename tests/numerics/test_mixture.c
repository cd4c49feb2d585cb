#include "numerics/mixture.h"
#include "support/support.h"

#include <gsl/gsl_cdf.h>

static im_uncertain normal(double mean, double deviation)
{
    const double reach = deviation * gsl_cdf_ugaussian_Pinv(0.975);
    return (im_uncertain){mean, mean - reach, mean + reach};
}

Test(mixture, equal_parts_keep_their_interval)
{
    const im_uncertain parts[] = {{3.0, 2.5, 7.0}, {3.0, 2.5, 7.0}};
    for (size_t count = 1; count <= 2; count++) {
        const double weights[] = {1.0 / (double)count, 0.5};
        const im_uncertain mixed = im_mixture_interval(3.0, parts, weights, count);
        cr_expect(mixed.value == 3.0 && mixed.lower == 2.5 && mixed.upper == 7.0);
    }
}

Test(mixture, parts_far_apart_each_give_one_tail)
{
    const im_uncertain parts[] = {normal(0.0, 1.0), normal(30.0, 2.0)};
    const im_uncertain mixed = im_mixture_interval(6.0, parts, (double[]){0.8, 0.2}, 2);
    expect_near(mixed.lower, gsl_cdf_gaussian_Pinv(0.025 / 0.8, 1.0), 0.01, "lower end");
    expect_near(mixed.upper, 30.0 + gsl_cdf_gaussian_Qinv(0.025 / 0.2, 2.0), 0.01, "upper end");
}

Test(mixture, overlapping_parts_leave_the_right_tails)
{
    const double mean[] = {0.0, 1.0, -0.5}, deviation[] = {1.0, 0.2, 3.0};
    const double weights[] = {0.5, 0.4, 0.1};
    const im_uncertain parts[] = {normal(mean[0], deviation[0]), normal(mean[1], deviation[1]),
                                  normal(mean[2], deviation[2])};
    const im_uncertain mixed = im_mixture_interval(0.35, parts, weights, 3);
    double below = 0.0, above = 0.0;
    for (size_t k = 0; k < 3; k++) {
        below += weights[k] * gsl_cdf_gaussian_P(mixed.lower - mean[k], deviation[k]);
        above += weights[k] * gsl_cdf_gaussian_Q(mixed.upper - mean[k], deviation[k]);
    }
    expect_near(below, 0.025, 1e-4, "lower tail");
    expect_near(above, 0.025, 1e-4, "upper tail");
}

Test(mixture, each_side_of_a_skewed_part_has_its_own_spread)
{
    const im_uncertain parts[] = {{0.0, normal(0.0, 1.0).lower, normal(0.0, 4.0).upper},
                                  normal(0.0, 0.0)};
    const im_uncertain mixed = im_mixture_interval(0.0, parts, (double[]){0.25, 0.75}, 2);
    expect_near(mixed.lower, gsl_cdf_gaussian_Pinv(0.1, 1.0), 0.002, "lower end");
    expect_near(mixed.upper, gsl_cdf_gaussian_Qinv(0.1, 4.0), 0.002, "upper end");
}

Test(mixture, a_nearly_certain_point_leaves_no_width_but_holds_the_value)
{
    const im_uncertain parts[] = {normal(0.0, 0.0), normal(0.5, 1.0)};
    const im_uncertain mixed = im_mixture_interval(0.005, parts, (double[]){0.99, 0.01}, 2);
    expect_near(mixed.lower, 0.0, 1e-3, "lower end");
    cr_expect_eq(mixed.upper, 0.005);
}
