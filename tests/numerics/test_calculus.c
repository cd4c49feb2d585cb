#include "numerics/adaptive.h"
#include "numerics/bspline.h"
#include "numerics/difference.h"
#include "numerics/interpolate.h"
#include "numerics/quadrature.h"
#include "support/support.h"

enum { MOST = 81 };

Test(quadrature, is_exact_for_the_polynomial_that_its_nodes_determine)
{
    for (size_t count = 2; count <= 40; count++) {
        const double degree = count < 6 ? (double)count - 1.0 : 5.0;
        double values[MOST];
        double integral[MOST];
        double weights[MOST] = {0};
        for (size_t i = 0; i < count; i++) {
            values[i] = pow(0.1 * (double)i, degree);
        }
        im_cumulative_integral(values, count, 0.1, integral);
        im_add_quadrature_weights(count, 0.1, weights);
        double weighted = 0.0;
        for (size_t i = 0; i < count; i++) {
            const double exact = pow(0.1 * (double)i, degree + 1.0) / (degree + 1.0);
            expect_near(integral[i], exact, 1e-11, "cumulative integral");
            cr_expect_gt(weights[i], 0.0);
            weighted += weights[i] * values[i];
        }
        expect_near(weighted, integral[count - 1], 1e-11, "by weights");
    }
}

static void errors_on_exponential(size_t count, double *of_integral, double *of_derivative)
{
    const double step = 2.0 / (double)(count - 1);
    double values[MOST];
    double derivative[MOST];
    for (size_t i = 0; i < count; i++) {
        values[i] = exp(step * (double)i);
    }
    im_differentiate(values, NULL, count, step, derivative, NULL);
    *of_integral = fabs(im_integral(values, count, step) - expm1(2.0));
    *of_derivative = fabs(derivative[0] - 1.0);
}

Test(quadrature, and_differences_are_of_sixth_order)
{
    double coarse[2];
    double fine[2];
    errors_on_exponential(41, &coarse[0], &coarse[1]);
    errors_on_exponential(81, &fine[0], &fine[1]);
    expect_near(log2(coarse[0] / fine[0]), 6.0, 0.3, "order of the integral");
    expect_near(log2(coarse[1] / fine[1]), 6.0, 0.3, "order of the derivative");
}

Test(difference, never_crosses_a_break)
{
    const double values[] = {0, 1, 4, NAN, 7, INFINITY, 10, 13};
    const double variance[] = {1, 1, 1, 1, 1, 1, 1, 1};
    double slope[8];
    double deviation[8];
    im_differentiate(values, variance, 8, 1.0, slope, deviation);
    expect_near(slope[2], 4.0, 1e-14, "end of a parabola");
    expect_near(slope[6], 3.0, 1e-14, "two points");
    expect_near(deviation[1], sqrt(0.5), 1e-14, "noise of a central difference");
    cr_expect(isnan(slope[3]) && isnan(slope[4]) && isnan(slope[5]));
}

static double singular_with_jump(double x, void *unused)
{
    (void)unused;
    return 1.0 / sqrt(x) + (x > 0.3 ? 1.0 : 0.0);
}

Test(adaptive, handles_a_singular_end_and_a_jump)
{
    expect_near(im_adaptive_integral(singular_with_jump, NULL, 0.0, 1.0), 2.7, 1e-8, "integral");
}

Test(bspline, reproduces_a_straight_line)
{
    const double coefficients[3 + IM_HIGHEST_DEGREE] = {-1, 0, 1, 2, 3, 4};
    for (int i = 0; i <= 12; i++) {
        const im_bspline basis = im_bspline_at(i / 4.0, 3, 3, 0);
        expect_near(im_bspline_combine(&basis, coefficients), i / 4.0, 1e-14, "line");
    }
}

/* Marsden's identity gives the coefficients of x^degree. */
Test(bspline, reproduces_a_power_and_its_derivatives)
{
    for (size_t degree = 1; degree <= IM_HIGHEST_DEGREE; degree++) {
        double coefficients[3 + IM_HIGHEST_DEGREE] = {0.0};
        for (size_t k = 0; k < 3 + degree; k++) {
            coefficients[k] = 1.0;
            for (size_t j = 0; j < degree; j++) {
                coefficients[k] *= (double)k - (double)j;
            }
        }
        double expected = pow(1.7, (double)degree);
        for (size_t derivative = 0; derivative <= degree; derivative++) {
            const im_bspline basis = im_bspline_at(1.7, 3, degree, derivative);
            expect_near(im_bspline_combine(&basis, coefficients), expected, 1e-9, "derivative");
            expected *= (double)(degree - derivative) / 1.7;
        }
    }
}

Test(interpolate, does_not_overshoot_and_does_not_extrapolate)
{
    const double x[] = {0, 1, 2, 3};
    const double step[] = {0, 0, 1, 1};
    im_interpolant *curve = im_interpolant_1d(x, step, 4);
    for (int i = 0; i <= 30; i++) {
        const double value = im_interpolate(curve, i / 10.0, 0.0);
        cr_expect(value >= 0.0 && value <= 1.0);
    }
    cr_expect(isnan(im_interpolate(curve, 3.01, 0.0)));
    im_interpolant_free(curve);
}
