/* invert-mortality batch */
#include "cli.h"

static im_status create(const request *asked, im_job **job, im_error *error)
{
    return im_batch_create(asked->files, asked->file_count, asked->options, job, error);
}

static exit_status run(const request *given)
{
    char output[FILENAME_MAX];
    char csv[FILENAME_MAX];
    request asked = *given;
    name_after(asked.files[0], ".batch.h5", output, sizeof output);
    name_after(asked.files[0], ".batch.csv", csv, sizeof csv);
    asked.output = asked.output != NULL ? asked.output : output;
    asked.csv = asked.csv != NULL ? asked.csv : csv;
    if (check_outputs(&BATCH_COMMAND, &asked, asked.output) != EXIT_DONE) {
        return EXIT_BAD_USAGE;
    }
    return run_job(&asked, &(job_command){create, NULL});
}

const command BATCH_COMMAND = {
    .name = "batch",
    .usage = "batch --census FILE ... [-o all.h5] [--csv all.csv] [options]",
    .purpose = "Invert every region in some tables: each successive pair of dates, or its series.",
    .own_options = {"census", "output", "csv", "threads"},
    .topics = {"reading", "inversion", "fit"},
    .run = run,
};
