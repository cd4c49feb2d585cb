#include "study/warnings.h"
#include "support/support.h"

static bool are_alike(const char *one, const char *other)
{
    im_pool pool = {0};
    im_case_warnings warnings = {0};
    im_case_warnings_add(&warnings, one, 0, &pool);
    im_case_warnings_add(&warnings, other, 1, &pool);
    const bool alike = warnings.count == 1 && warnings.items[0].runs == 2;
    im_pool_free(&pool);
    return alike;
}

Test(study_warnings, figures_and_lists_of_them_do_not_tell_warnings_apart)
{
    cr_assert(are_alike("changed by 1.5e-05; try more", "changed by -30; try more"));
    cr_assert(are_alike("negative at ages 1.25", "negative at ages 0-0.5, 3 and 7 to 9"));
    cr_assert(are_alike("at ages 1, 2 and in 12 more places; so", "at ages 4; so"));
    cr_assert_not(are_alike("the male hazard is 2", "the female hazard is 2"));
    cr_assert_not(are_alike("no estimate of e0", "no estimate of e65"));
    cr_assert_not(are_alike("no estimate of 5q0", "no estimate of 45q15"));
    cr_assert_not(are_alike("patch 1: too few", "patch 2: too few"));
}

Test(study_warnings, a_line_names_its_cases_and_a_seed_that_repeats_it)
{
    const char *values[] = {"1", "2", "3", "4", "5", "6", "7", "8"};
    const im_plan plan = {.factor_count = 1,
                          .factors = {{"time", {8, values}}},
                          .cases = 8,
                          .replicates = 2,
                          .first_seed = 10};
    im_pool pool = {0};
    im_notes notes = {0};
    im_case_warnings by_case[8] = {{0}};
    im_case_warnings_add(&by_case[0], "off by 2%", 1, &pool);
    im_case_warnings_add(&by_case[2], "off by 300%", 0, &pool);
    im_case_warnings_add(&by_case[2], "off by 200%", 1, &pool);
    for (size_t c = 0; c < 8; c++) {
        im_case_warnings_add(&by_case[c], c == 0 ? "1 is empty" : "2 is empty", IM_WHOLE_CASE,
                             &pool);
    }
    im_note_case_warnings(by_case, &plan, &pool, &notes);
    cr_assert_eq(notes.of_kind[IM_WARNING].count, 3);
    const char **lines = notes.of_kind[IM_WARNING].items;
    cr_assert_str_eq(lines[0], "time=1 (1 of 2 runs, first at seed 11): off by 2%");
    cr_assert_str_eq(lines[1], "time=3 (all 2 runs): off by 300%");
    cr_assert_str_eq(lines[2],
                     "time=1, time=2, time=3, time=4, time=5, time=6 and 2 more; with the "
                     "figures of the first: 1 is empty");
    im_pool_free(&notes.pool);
    im_pool_free(&pool);
}
