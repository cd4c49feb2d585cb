/* invert-mortality import */
#include "cli.h"

static exit_status run(const request *asked)
{
    char by_default[FILENAME_MAX];
    name_after(asked->files[0], ".census.h5", by_default, sizeof by_default);
    im_census *census = NULL;
    im_error error;
    const exit_status status =
        read_census(asked, &census, &error) == IM_OK
            ? deliver_census(census, asked->output != NULL ? asked->output : by_default)
            : report_failure(&error);
    im_census_free(census);
    return status;
}

const command IMPORT_COMMAND = {
    .name = "import",
    .usage = "import --census FILE ... -o census.h5 [options]",
    .purpose = "Store tables of counts as a census file.",
    .own_options = {"census", "output", "threads"},
    .topics = {"reading"},
    .run = run,
};
