/* A result that is read back serves every function that takes a result. */
#include "support/support.h"

#include <stdlib.h>

static const char TABLE[] = "sex,age,mx\nmale,0,0.02\nmale,1,0.001\nmale,5,0.002\nmale,60,0.06\n";

static im_result *read_back(const im_result *result, const char *name)
{
    im_error error;
    im_result *stored = NULL;
    const char *path = scratch_path(name);
    require_ok(im_result_write(result, path, name, &error), &error);
    require_ok(im_result_read(path, &stored, &error), &error);
    return stored;
}

Test(stored, survives_being_written_and_read_twice)
{
    im_error error;
    im_result *results[3] = {NULL};
    char *csv[3] = {NULL};
    require_ok(im_life_table_read(scratch_file("table.csv", TABLE), NULL, results, &error), &error);
    results[1] = read_back(results[0], "first.h5");
    results[2] = read_back(results[1], "second.h5");
    for (size_t i = 0; i < 3; i++) {
        require_ok(im_result_format_csv(results[i], &csv[i], &error), &error);
        cr_expect_str_eq(csv[i], csv[0]);
    }
    cr_expect(im_result_converged(results[2]));
    cr_expect_str_eq(im_result_text(results[2], "@command_line"), "first.h5");
    for (size_t i = 0; i < 3; i++) {
        free(csv[i]);
        im_result_free(results[i]);
    }
}

Test(stored, a_failure_leaves_no_result)
{
    im_error error;
    im_result *result = NULL;
    cr_expect_eq(im_result_read(scratch_path("absent.h5"), &result, NULL), IM_IO_ERROR);
    cr_expect_eq(im_result_read(scratch_file("text.h5", TABLE), &result, &error), IM_BAD_INPUT);
    expect_contains(error.message, "cannot be opened as HDF5");
    cr_expect_null(result);
}
