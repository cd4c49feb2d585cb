#include "io/digits.h"
#include "support/runs.h"

#include <gsl/gsl_rng.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require_as_printf(double value)
{
    char expected[IM_LONGEST_NUMBER];
    char written[IM_LONGEST_NUMBER];
    snprintf(expected, sizeof expected, "%.10g", value);
    *im_digits_write(written, value) = '\0';
    if (strcmp(written, expected) != 0) {
        cr_assert_fail("%a is written as %s, not %s", value, written, expected);
    }
}

static void require_neighbours_as_printf(double value)
{
    require_as_printf(nextafter(value, 0.0));
    require_as_printf(-value);
    require_as_printf(nextafter(value, INFINITY));
}

Test(csv, numbers_are_those_of_printf)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    require_neighbours_as_printf(0.0);
    for (int exponent = -8; exponent <= 12; exponent++) {
        const double power = pow(10.0, exponent);
        require_neighbours_as_printf(power);
        require_neighbours_as_printf(power * 0.99999999995);
        for (int i = 0; i < 2000; i++) {
            const double mantissa = 1.0 + 9.0 * gsl_rng_uniform(random);
            require_as_printf(mantissa * power);
            require_as_printf(round(100.0 * mantissa) * power);
            require_neighbours_as_printf((floor(1e9 * mantissa) + 0.5) / 1e9 * power); /* a tie */
        }
    }
    gsl_rng_free(random);
    char text[IM_LONGEST_NUMBER];
    cr_expect(im_digits_write(text, NAN) == text && im_digits_write(text, INFINITY) == text);
}

/* Two intervals, each with a table of two ages for females. */
static im_result *made_series(size_t intervals_with_ex)
{
    im_result *result = im_result_create(NULL);
    im_record *record = &result->record;
    const im_layout table = im_matrix(2, NULL, 2, NULL, "years");
    im_record_integer(record, 1, "@series");
    im_record_text(record, "=Ruritania", "input@region");
    im_record_array(record, (const double[]){1990, 2000.5}, im_vector(2, NULL, "years"), "from");
    im_record_array(record, (const double[]){2000.5, 2010}, im_vector(2, NULL, "years"), "to");
    im_record_array(record, (const double[]){0, 65, 0, 65}, table, "life_table/female/age");
    im_record_array(record, (const double[]){60, 12, 70, 15},
                    im_matrix(intervals_with_ex, NULL, 2, NULL, "years"), "life_table/female/ex");
    return result;
}

Test(csv, a_series_has_a_table_for_each_interval_even_when_read_back)
{
    im_error error;
    im_result *results[2] = {made_series(2)};
    const char *path = scratch_path("series.h5");
    require_ok(im_result_write(results[0], path, NULL, &error), &error);
    require_ok(im_result_read(path, &results[1], &error), &error);
    for (size_t i = 0; i < 2; i++) {
        char *csv = NULL;
        require_ok(im_result_format_csv(results[i], &csv, &error), &error);
        cr_expect_str_eq(csv, "region,from,to,sex,age,mx,qx,ax,lx,dx,Lx,Tx,ex,mx_lower,mx_upper,"
                              "ex_lower,ex_upper,data_share\n"
                              "\"'=Ruritania\",1990,2000.5,female,0,,,,,,,,60,,,,,\n"
                              "\"'=Ruritania\",1990,2000.5,female,65,,,,,,,,12,,,,,\n"
                              "\"'=Ruritania\",2000.5,2010,female,0,,,,,,,,70,,,,,\n"
                              "\"'=Ruritania\",2000.5,2010,female,65,,,,,,,,15,,,,,\n");
        free(csv);
        im_result_free(results[i]);
    }
}

Test(csv, a_stored_series_with_a_short_column_is_refused)
{
    im_error error;
    im_result *made = made_series(1);
    im_result *stored = NULL;
    const char *path = scratch_path("series.h5");
    require_ok(im_result_write(made, path, NULL, &error), &error);
    cr_expect_eq(im_result_read(path, &stored, &error), IM_BAD_INPUT);
    expect_contains(error.message, "/life_table/female/ex: must hold one number for each interval");
    im_result_free(made);
}
