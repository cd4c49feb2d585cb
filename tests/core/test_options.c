#include "core/options/options.h"
#include "support/support.h"

Test(options, values_are_parsed_by_type)
{
    im_options *options = options_from("smoothing=2.5 step=1/16 females=TOTAL birth-series=yes");
    cr_expect_eq(options->inversion.smoothing.choice, IM_SMOOTHING_FIXED);
    cr_expect_eq(options->inversion.smoothing.number, 2.5);
    cr_expect_eq(options->simulation.step, 0.0625);
    cr_expect_eq(options->simulation.females, IM_FEMALES_TOTAL);
    cr_expect(options->simulation.birth_series);
    cr_expect(isnan(options->inversion.noise));
    cr_expect_eq(options->reading.sex, IM_UNSET);
    im_options_free(options);
}

Test(options, a_refused_value_is_named_and_changes_nothing)
{
    const char *bad[][2] = {{"smoothing", "NUMBER"}, {"smoothing", "-1"}, {"smoothing", "nan"},
                            {"max-sweeps", "2.5"},   {"step", "1/0"},     {"sex", "mal"}};
    im_options *options = im_options_create();
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        im_error error;
        cr_expect_eq(im_options_set(options, bad[i][0], bad[i][1], &error), IM_BAD_OPTION);
        expect_contains(error.message, bad[i][0]);
        expect_contains(error.message, bad[i][1]);
    }
    cr_expect_eq(options->inversion.smoothing.choice, IM_SMOOTHING_AUTO);
    cr_expect_eq(im_options_set(options, "colour", "red", NULL), IM_BAD_OPTION);
    im_options_free(options);
}

Test(options, every_default_is_a_valid_value)
{
    const char *topics[] = {"reading", "inversion", "fit", "simulation"};
    im_options *options = im_options_create();
    for (size_t t = 0; t < sizeof topics / sizeof *topics; t++) {
        const im_option_info *info = NULL;
        for (size_t i = 0; (info = im_option_describe(topics[t], i)) != NULL; i++) {
            if (info->fallback != NULL) {
                cr_expect_eq(im_options_set(options, info->name, info->fallback, NULL), IM_OK);
            }
        }
    }
    im_options_free(options);
}
