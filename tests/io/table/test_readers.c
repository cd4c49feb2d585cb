#include "io/table/numbers.h"
#include "io/table/tables.h"
#include "io/table/text.h"
#include "support/support.h"

#include "core/options/options.h"

Test(readers, text_comes_as_utf8_with_line_feeds)
{
    const char utf16[] = "\xFF\xFE\xE9\0\r\0\n\0b\0\r\0";
    const char *const paths[] = {scratch_bytes("wide", utf16, sizeof utf16 - 1),
                                 scratch_file("latin", "\xE9\r\nb\n"),
                                 scratch_file("marked", "\xEF\xBB\xBF\xC3\xA9\nb\r")};
    im_pool pool = {0};
    for (size_t i = 0; i < 3; i++) {
        char *text = NULL;
        im_error error;
        require_ok(im_text_read(paths[i], &pool, &text, &error), &error);
        cr_expect_str_eq(text, "\xC3\xA9\nb\n");
    }
    im_pool_free(&pool);
}

Test(readers, a_table_of_numbers_keeps_its_names_and_lines)
{
    im_pool pool = {0};
    im_number_table table;
    im_error error;
    const char *path = scratch_file("k.csv", "Title\nage;rate\n0;0,5\n\n# note\n1;1,250\nEnd\n");
    require_ok(im_number_table_read(path, &pool, &table, &error), &error);
    cr_assert(table.rows == 2 && table.columns == 2);
    cr_expect_str_eq(table.names[1], "rate");
    cr_expect(table.values[1] == 0.5 && table.values[3] == 1.25 && table.lines[1] == 6);

    path = scratch_file("bad.csv", "0,1\n1,x\n");
    cr_expect_eq(im_number_table_read(path, &pool, &table, &error), IM_BAD_INPUT);
    expect_contains(error.message, "bad.csv:2: \"x\" in column 2");
    im_pool_free(&pool);
}

Test(readers, fertility_has_closed_groups_and_is_per_woman)
{
    im_options *options = options_from("year=2001");
    im_pool pool = {0};
    im_notes notes = {0};
    im_bins rates;
    im_error error;
    const char *path =
        scratch_file("f.txt", "Year Age ASFR\n2000 12- 9\n2001 12- 2\n2001 13 40\n2001 14+ 6\n");
    require_ok(im_tables_read_fertility(path, &options->reading, &pool, &rates, &notes, &error),
               &error);
    const im_bin expected[] = {{12, 13, 0.002}, {13, 14, 0.04}, {14, 15, 0.006}};
    cr_assert_eq(rates.count, 3);
    cr_expect_arr_eq(rates.bin, expected, sizeof expected);
    im_pool_free(&pool);
    im_pool_free(&notes.pool);
    im_options_free(options);
}

Test(readers, a_life_table_has_only_the_columns_of_its_file)
{
    im_options *options = options_from("");
    im_census *census = im_census_create();
    im_error error;
    const char *path = scratch_file("e.csv", "Life expectancy\nAge,Women\n0,80.5\n1,79.9\n");
    require_ok(im_tables_read_life_table(path, &options->reading, &census->pool, census->comparison,
                                         &census->notes, &error),
               &error);
    const im_life_table *table = &census->comparison[IM_FEMALE];
    cr_assert(table->rows == 2 && census->comparison[IM_MALE].rows == 0);
    cr_expect(table->column[IM_EX][1] == 79.9 && table->column[IM_MX] == NULL);
    im_census_free(census);
    im_options_free(options);
}

Test(readers, a_database_serves_each_region_with_its_own_events)
{
    const char *path = scratch_file("pop.csv", "country,age,sex,1990,2000,2010\n"
                                               "Aland,0+,f,10,11,12\nBland,0+,f,..,21,22\n");
    im_reading_options options = im_options_default().reading;
    options.births = scratch_file("b.csv", "country,period,female\n"
                                           "Bland,2000-2009,7\nAland,2000-2009,3\n");
    im_database *database = NULL;
    im_error error;
    require_ok(im_database_open(&path, 1, &options, &database, &error), &error);
    cr_assert_eq(im_database_regions(database), 2);
    cr_expect_str_eq(im_database_region_name(database, 1), "Bland");
    cr_expect(im_database_dates(database, 0) == 3 && im_database_dates(database, 1) == 2);
    cr_expect(im_database_date(database, 1, 0) == 2000);

    im_census *census = im_census_create();
    cr_expect_eq(im_database_fill(database, 1, 1, 2, census, &error), IM_BAD_OPTION);
    require_ok(im_database_fill(database, 1, 0, 1, census, &error), &error);
    im_database_close(database);
    cr_expect_str_eq(census->counts.region, "Bland");
    cr_expect(im_bins_total(&census->counts.population[IM_SECOND][IM_FEMALE]) == 22);
    cr_expect(im_bins_total(&census->counts.births[IM_FEMALE]) == 7);
    cr_expect_eq(census->sources.count, 2);
    im_census_free(census);
}
