/* Errors and warnings go to standard error, one line each. Remarks go with the summary. */
#include "cli.h"

#include <stdarg.h>

exit_status usage_error(const command *chosen, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("invert-mortality: ", stderr);
    vfprintf(stderr, format, arguments);
    fprintf(stderr, " (see invert-mortality %s%s--help)\n", chosen->name,
            chosen->name[0] != '\0' ? " " : "");
    va_end(arguments);
    return EXIT_BAD_USAGE;
}

exit_status report_failure(const im_error *error)
{
    fprintf(stderr, "invert-mortality: %s\n", error->message);
    return error->status == IM_BAD_OPTION ? EXIT_BAD_USAGE : EXIT_BAD_INPUT;
}

static void print_note(FILE *out, im_note_kind kind, const char *note)
{
    if (kind == IM_WARNING) {
        fflush(out);
        fprintf(stderr, "warning: %s\n", note);
    } else {
        fprintf(out, "%s\n", note);
    }
}

void print_census_notes(FILE *out, const im_census *census)
{
    for (im_note_kind kind = IM_REMARK; kind <= IM_WARNING; kind++) {
        for (size_t i = 0; im_census_note(census, kind, i) != NULL; i++) {
            print_note(out, kind, im_census_note(census, kind, i));
        }
    }
}

void print_result_notes(FILE *out, const im_result *result)
{
    for (im_note_kind kind = IM_REMARK; kind <= IM_WARNING; kind++) {
        for (size_t i = 0; im_result_note(result, kind, i) != NULL; i++) {
            print_note(out, kind, im_result_note(result, kind, i));
        }
    }
}
