#include "report/scale.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

static im_scale fit(im_panel *panel, im_axis axis, const double *values, size_t count)
{
    *panel = (im_panel){.y = axis, .count = 1, .series = {{.y = {count, values}}}};
    return im_scale_fit(panel, 1, IM_Y, 0.0, 100.0);
}

static void expect_labels(im_axis axis, double low, double high, const char *expected)
{
    im_panel panel;
    const im_scale scale = fit(&panel, axis, (const double[]){low, high}, 2);
    const im_ticks ticks = im_scale_ticks(&scale);
    char labels[1024] = "";
    for (size_t i = 0; i < ticks.count; i++) {
        const size_t used = strlen(labels);
        snprintf(labels + used, sizeof labels - used, i > 0 ? " %s" : "%s", ticks.tick[i].label);
    }
    cr_expect_str_eq(labels, expected);
}

Test(scale, ticks_are_round_numbers)
{
    expect_labels((im_axis){.from_zero = true}, 3.0, 110.0, "0 20 40 60 80 100");
    expect_labels((im_axis){0}, -0.21, 0.31, "−0.2 −0.1 0 0.1 0.2 0.3");
    expect_labels((im_axis){.whole = true}, 1.0, 3.0, "1 2 3");
    expect_labels((im_axis){.mirrored = true}, -45.0, 10.0, "40 20 0 20 40");
}

Test(scale, logarithmic_ticks_suit_the_range)
{
    const im_axis axis = {.logarithmic = true};
    expect_labels(axis, 1e-4, 1.0, "0.0001 0.001 0.01 0.1 1");
    expect_labels(axis, 1.0, 50.0, "1 2 5 10 20 50");
    expect_labels(axis, 1e-12, 1.0, "10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰");
}

Test(scale, a_decade_is_equally_long_everywhere)
{
    im_panel panel;
    const im_scale scale =
        fit(&panel, (im_axis){.logarithmic = true}, (const double[]){0.0, 1e-4, NAN, 1.0}, 4);
    expect_near(im_scale_pixel(&scale, 1e-2), 50.0, 1e-9, "the geometric mean");
    cr_expect(im_scale_holds(&scale, 1e-4));
    cr_expect_not(im_scale_holds(&scale, -1.0));
}

Test(scale, an_outlier_in_a_minor_series_does_not_flatten_the_rest)
{
    const im_panel panel = {.count = 2,
                            .series = {{.y = {2, (const double[]){0.0, 1.0}}},
                                       {.y = {2, (const double[]){0.5, 1e6}}, .minor = true}}};
    const im_scale scale = im_scale_fit(&panel, 1, IM_Y, 0.0, 100.0);
    cr_expect(im_scale_holds(&scale, 1.1));
    cr_expect_not(im_scale_holds(&scale, 2.0));
}

Test(scale, any_values_give_a_range_with_ticks)
{
    const double values[] = {0.0,    1.0,   1.0 + 1e-15, -1.0,     5e-324,
                             1e-140, 1e140, 1e308,       INFINITY, NAN};
    const size_t count = sizeof values / sizeof *values;
    for (size_t i = 0; i < 2 * count * count; i++) {
        const double pair[] = {values[i / 2 % count], values[i / 2 / count]};
        im_panel panel;
        const im_scale scale = fit(&panel, (im_axis){.logarithmic = i % 2 == 1}, pair, 2);
        cr_expect(scale.low < scale.high && isfinite(scale.high - scale.low));
        cr_expect_geq(im_scale_ticks(&scale).count, 2, "%g and %g", pair[0], pair[1]);
    }
}

Test(scale, a_tight_axis_is_just_what_it_must_span)
{
    const im_axis axis = {.spanned = {2, (const double[]){1960.0, 2010.0}}, .tight = true};
    im_panel panel;
    const im_scale scale = fit(&panel, axis, (const double[]){1985.0}, 1);
    expect_near(im_scale_pixel(&scale, 1960.0), 0.0, 1e-9, "the start");
    expect_near(im_scale_pixel(&scale, 2010.0), 100.0, 1e-9, "the end");
    expect_labels((im_axis){.logarithmic = true, .tight = true}, 0.002, 0.9,
                  "0.003 0.01 0.03 0.1 0.3");
}

Test(scale, shades_darken_steadily_in_grey)
{
    double before = INFINITY;
    for (int step = 0; step <= 20; step++) {
        const im_shade shade = im_shade_at(step / 20.0);
        const long rgb = strtol(shade.code + 1, NULL, 16);
        const double luma = 0.299 * (double)(rgb >> 16) + 0.587 * (double)(rgb >> 8 & 0xFF) +
                            0.114 * (double)(rgb & 0xFF);
        cr_expect_lt(luma, before - 3.0, "step %d", step);
        before = luma;
    }
}
