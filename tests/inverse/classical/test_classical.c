/* The published answers are checked in tests/cli/test_published.py. */
#include "support/runs.h"
#include "support/stable.h"

Test(classical, preston_bennett_recovers_a_stable_population)
{
    im_census *census = stable_counts((stable_design){9.4, 0.02, 5, 85, false});
    im_result *result = inverted(census, "method=preston-bennett");
    const double *ex = im_result_array(result, "life_table/male/ex", NULL);
    expect_near(number_at(result, "life_table/male/age"), 10.0, 0.0, "first age");
    expect_near(ex[0], stable_expectancy(10), 0.15, "e10");
    expect_near(ex[6], stable_expectancy(40), 0.15, "e40");
    im_result_free(result);
    im_census_free(census);
}

Test(classical, survival_ratios_are_those_of_the_life_table)
{
    im_census *census = stable_counts((stable_design){5, 0.0, 5, 95, false});
    im_result *result = inverted(census, "method=survival-ratio");
    const im_bin *people = census->counts.population[IM_FIRST][IM_MALE].bin;
    expect_near(im_result_array(result, "survival_ratios/male/ratio", NULL)[10],
                people[11].value / people[10].value, 1e-12, "ratio");
    expect_near(im_result_array(result, "life_table/male/ex", NULL)[20], stable_expectancy(20), 0.4,
                "e20");
    im_result_free(result);
    im_census_free(census);
}

Test(classical, growth_balance_finds_missing_deaths_and_a_change_of_coverage)
{
    im_census *census = stable_counts((stable_design){10, 0.015, 5, 85, false});
    im_counts *counts = &census->counts;
    for (size_t i = 0; i < counts->deaths[IM_MALE].count; i++) {
        counts->deaths[IM_MALE].bin[i].value *= 0.7;
        counts->population[IM_SECOND][IM_MALE].bin[i].value *= 0.96;
    }
    im_result *result = inverted(census, "method=preston-bennett");
    expect_near(number_at(result, "growth_balance/male/completeness"), 0.7, 0.015, "completeness");
    expect_near(number_at(result, "growth_balance/male/coverage"), 0.96, 0.005, "coverage");
    im_result_free(result);
    im_census_free(census);
}

Test(classical, registered_deaths_give_the_comparison)
{
    im_census *census = stable_counts((stable_design){5, 0.01, 1, 100, false});
    im_result *result = inverted(census, "method=survival-ratio");
    expect_near(number_at(result, "summary/comparison/male/e65"), stable_expectancy(65), 0.02,
                "e65");
    im_result_free(result);
    im_census_free(census);
}

Test(classical, heaping_is_named_with_its_digits)
{
    im_census *census = stable_counts((stable_design){10, 0.02, 1, 100, false});
    im_bin *people = census->counts.population[IM_FIRST][IM_MALE].bin;
    for (size_t age = 10; age < 100; age += 5) { /* half of those a year younger round up */
        people[age].value += people[age - 1].value / 2;
        people[age - 1].value /= 2;
    }
    im_result *result = inverted(census, "method=preston-bennett");
    expect_near(number_at(result, "diagnostics/male/whipple"), 150.0, 2.0, "Whipple");
    expect_near(number_at(result, "diagnostics/male/myers"), 10.0, 0.5, "Myers");
    cr_expect(warns(result, "in 2000") && warns(result, "digits: 0 (") && warns(result, ", 5 ("));
    cr_expect_not(warns(result, "in 2010"));
    im_result_free(result);
    im_census_free(census);
}
