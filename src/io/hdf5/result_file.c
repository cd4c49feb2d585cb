/* Result files: the result's own record, what it says of itself, and the census under /input. */
#include "core/result.h"
#include "io/hdf5/census_file.h"
#include "io/hdf5/format.h"
#include "io/hdf5/writer.h"

im_status im_result_write(const im_result *result, const char *path, const char *command,
                          im_error *error)
{
    im_record header = {0};
    im_record input = {0};
    char *printable = im_pool_text(&header.pool, command != NULL ? command : "");
    if (printable != NULL) {
        im_text_make_printable(printable);
    }
    /* A result that was read back already says what it is and how it was made. */
    if (im_record_find(&result->record, "@format") == NULL) {
        im_format_record(&header, result->format);
    }
    if (im_record_find(&result->record, "@command_line") == NULL) {
        im_record_text(&header, printable, "@command_line");
    }
    im_record_integer(&header, result->converged, "@converged");
    im_record_integer(&header, result->converged, "diagnostics/converged");
    im_record_texts(&header, &result->notes.of_kind[IM_WARNING], "diagnostics/warnings");
    im_record_texts(&header, &result->notes.of_kind[IM_REMARK], "diagnostics/remarks");
    if (result->census != NULL) {
        im_census_record_as_input(result->census, &input);
    }
    const im_h5_part parts[] = {{"", &header}, {"", &result->record}, {"input/", &input}};
    const im_status status =
        im_h5_write(path, parts, sizeof parts / sizeof *parts, &result->sources, error);
    im_pool_free(&input.pool);
    im_pool_free(&header.pool);
    return status;
}
