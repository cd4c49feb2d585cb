/* invert-mortality life-table */
#include "cli.h"

static exit_status run(const request *given)
{
    /* The table is this command's product: it goes to standard output unless a file is named. */
    request asked = *given;
    if (asked.csv == NULL && (asked.output == NULL || !has_extension(asked.output, ".h5"))) {
        asked.csv = asked.output != NULL ? asked.output : "-";
        asked.output = NULL;
    }
    if (check_outputs(&LIFE_TABLE_COMMAND, &asked, asked.output) != EXIT_DONE) {
        return EXIT_BAD_USAGE;
    }
    im_result *result = NULL;
    im_error error;
    exit_status status = EXIT_DONE;
    if (im_life_table_read(asked.files[0], asked.options, &result, &error) != IM_OK ||
        (asked.output != NULL &&
         im_result_write(result, asked.output, asked.command_line, &error) != IM_OK) ||
        (asked.csv != NULL && deliver_csv(result, asked.csv, &error) != IM_OK) ||
        (asked.report != NULL && im_result_write_report(result, asked.report, &error) != IM_OK)) {
        status = report_failure(&error);
    } else {
        print_result_notes(summary_stream(&asked), result);
        print_summary(summary_stream(&asked), result);
    }
    im_result_free(result);
    return status;
}

const command LIFE_TABLE_COMMAND = {
    .name = "life-table",
    .usage = "life-table FILE [--year Y] [--sex S] [options]",
    .purpose = "Load or complete a life table, and write it as CSV.",
    .own_options = {"csv", "output", "report", "threads"},
    .topics = {"reading"},
    .run = run,
};
