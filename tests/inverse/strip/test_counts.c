#include "support/runs.h"
#include "support/stable.h"

static double expectancy(const im_result *result, size_t age)
{
    return im_result_array(result, "life_table/male/ex", NULL)[age];
}

Test(strip_counts, recovers_a_stable_population)
{
    const stable_design designs[] = {
        {5, 0.01, 1, 100, true}, {10, -0.01, 1, 100, true}, {9.4, 0.0, 1, 100, true}};
    for (size_t i = 0; i < 3; i++) {
        im_census *census = stable_counts(designs[i]);
        im_result *result = inverted(census, "method=strip");
        expect_near(expectancy(result, 0), stable_expectancy(0), 0.03, "e0");
        expect_near(expectancy(result, 65), stable_expectancy(65), 0.03, "e65");
        expect_near(im_result_array(result, "mu/male", NULL)[70] / stable_hazard(70.5), 1.0, 0.005,
                    "m70");
        cr_expect(warns(result, "net migration"));
        cr_expect_null(im_result_array(result, "mu/female", NULL));
        im_result_free(result);
        im_census_free(census);
    }
}

Test(strip_counts, works_without_smoothing)
{
    im_census *census = stable_counts((stable_design){5, 0.01, 1, 100, true});
    im_result *result = inverted(census, "method=strip smoothing=none");
    expect_near(expectancy(result, 0), stable_expectancy(0), 0.05, "e0");
    im_result_free(result);
    im_census_free(census);
}

Test(strip_counts, without_births_names_the_ages_that_it_cannot_recover)
{
    im_census *census = stable_counts((stable_design){5, 0.01, 1, 90, false});
    im_result *result = inverted(census, "method=strip");
    cr_expect(warns(result, "ages 0 to 4 cannot be recovered"));
    cr_expect(isnan(expectancy(result, 4)) && isnan(number_at(result, "summary/male/e0")));
    expect_near(expectancy(result, 5), stable_expectancy(5), 0.05, "e5");
    im_result_free(result);
    im_census_free(census);
}

Test(strip_counts, refuses_wider_groups)
{
    im_census *census = stable_counts((stable_design){5, 0.0, 5, 90, false});
    im_options *options = options_from("method=strip");
    im_result *result = NULL;
    im_error error;
    cr_expect_eq(im_invert(census, options, &result, &error), IM_BAD_INPUT);
    expect_contains(error.message, "single years");
    cr_expect_null(result);
    im_options_free(options);
    im_census_free(census);
}
