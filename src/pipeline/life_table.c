/* A file to a complete life table. */
#include "core/options/options.h"
#include "demography/loaded.h"
#include "io/table/tables.h"
#include "pipeline/finish.h"
#include "pipeline/summary.h"

static im_status load(const char *path, const im_options *options, im_result *result,
                      im_error *error)
{
    im_pool *pool = &result->record.pool;
    im_life_table given[IM_SEXES] = {{0}};
    im_texts_add(&result->sources, pool, path);
    im_status status =
        im_tables_read_life_table(path, &options->reading, pool, given, &result->notes, error);
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        im_life_table table = {0};
        if (given[sex].rows > 0) {
            status =
                im_life_table_from_columns(&given[sex], sex, pool, &table, &result->notes, error);
        }
        if (status != IM_OK) {
            im_error_locate(error, "%s", path);
        }
        im_result_add_life_table(result, "life_table", sex, &table);
    }
    im_summarise_tables(result, "life_table", "summary");
    return status;
}

im_status im_life_table_read(const char *path, const im_options *options, im_result **result,
                             im_error *error)
{
    const im_options defaults = im_options_default();
    *result = im_result_create(NULL);
    const im_status status = *result != NULL
                                 ? load(path, options != NULL ? options : &defaults, *result, error)
                                 : im_fail_memory(error);
    return im_result_finish(result, status, error);
}
