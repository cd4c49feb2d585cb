/* A cell and its NUL are never longer than the cell and its delimiter, so the cells that are
 * written stay behind the text that is being read. */
#include "io/table/cells/delimited.h"

#include "io/table/cells/dialect.h"

#include <csv.h>
#include <ctype.h>

enum { MOST_BLANKS = 6 };

typedef struct {
    im_sheet *sheet;
    size_t line;     /* being read */
    size_t row_line; /* where the open row began */
    bool in_row;
    bool packed; /* the first cell of each row holds several, parted by commas */
    im_status status;
    im_error *error;
} splitter;

static void add_cell(splitter *split, const char *text, size_t length)
{
    if (split->status == IM_OK) {
        split->status =
            im_sheet_add_cell(split->sheet, text, length, split->row_line, split->error);
    }
}

static void on_field(void *field, size_t length, void *context)
{
    splitter *split = context;
    const char *text = length > 0 ? field : "";
    const bool first = split->sheet->open.cells + split->sheet->blanks == 0;
    const char *comma = split->packed && first ? memchr(text, ',', length) : NULL;
    while (comma != NULL) {
        add_cell(split, text, (size_t)(comma - text));
        length -= (size_t)(comma - text) + 1;
        text = comma + 1;
        comma = memchr(text, ',', length);
    }
    add_cell(split, text, length);
}

static void on_row_end(int terminator, void *context)
{
    (void)terminator;
    splitter *split = context;
    split->in_row = false;
    if (split->status == IM_OK) {
        split->status = im_sheet_end_row(split->sheet, split->error);
    }
}

/* Eurostat's bulk files begin "unit,sex,age,geo\time", and only then use tabs. */
static bool is_packed(const char *text, char delimiter)
{
    const char stops[] = {delimiter, '\n', '\0'};
    const size_t length = strcspn(text, stops);
    return text[length] == delimiter && memchr(text, ',', length) != NULL &&
           memchr(text, '\\', length) != NULL;
}

/* A remark line is one cell, whatever quotation marks it holds. */
static bool is_remark(const char *line)
{
    return line[0] == '#' && line[1] == ' ' && memchr(line, '"', strcspn(line, "\n")) != NULL;
}

static void split_delimited(splitter *split, const char *at, char delimiter)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_blk_size(&parser, 1 << 16);
    split->packed = is_packed(at, delimiter);
    for (; *at != '\0' && split->status == IM_OK; split->line++) {
        const size_t content = strcspn(at, "\n");
        const size_t length = content + (at[content] == '\n');
        split->row_line = split->in_row ? split->row_line : split->line;
        if (!split->in_row && is_remark(at)) {
            add_cell(split, at, content);
            on_row_end('\n', split);
        } else {
            split->in_row = true;
            if (csv_parse(&parser, at, length, on_field, on_row_end, split) != length) {
                split->status = im_fail_memory(split->error);
            }
        }
        at += length;
    }
    /* Strict only now: a quotation mark inside a title is harmless, but one left open is not. */
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    if (csv_fini(&parser, on_field, on_row_end, split) != 0 && split->status == IM_OK) {
        split->status = im_fail(split->error, IM_BAD_INPUT, "%s:%zu: a quotation mark is left open",
                                split->sheet->place, split->row_line);
    }
    csv_free(&parser);
}

/* Where the first cells of a line start and end, counted in bytes from the start of the line. */
typedef struct {
    size_t cells, indent;
    size_t end[MOST_BLANKS];
} line_outline;

static line_outline outline_line(const char *line, im_dialect dialect)
{
    line_outline found = {.indent = strspn(line, " \t")};
    for (const char *at = line + found.indent; *at != '\0' && *at != '\n';
         at += strspn(at, " \t")) {
        at += im_dialect_cell_length(dialect, at);
        if (found.cells < MOST_BLANKS) {
            found.end[found.cells] = (size_t)(at - line);
        }
        found.cells++;
    }
    return found;
}

/* A short line that starts to the right of the cells that it lacks has left those blank. Each blank
 * then has at least one byte of the indent to be written in. */
static size_t count_blanks(const line_outline *line, const line_outline *full)
{
    const size_t lacking =
        full->cells > line->cells && line->cells > 1 ? full->cells - line->cells : 0;
    return lacking > 0 && lacking < MOST_BLANKS && line->indent > full->end[lacking - 1] &&
                   line->indent < full->end[lacking]
               ? lacking
               : 0;
}

static void split_aligned(splitter *split, const char *at, im_dialect dialect)
{
    line_outline full = {0}; /* the last line of data without blanks */
    for (; *at != '\0' && split->status == IM_OK; split->line++) {
        const line_outline line = outline_line(at, dialect);
        const size_t content = strcspn(at, "\n");
        const char *next = at + content + (at[content] == '\n');
        split->row_line = split->line;
        split->sheet->blanks = count_blanks(&line, &full);
        if (split->sheet->blanks == 0 && line.cells > 0) {
            full = isdigit((unsigned char)at[content - 1]) ? line : (line_outline){0};
        }
        for (size_t i = 0; i < line.cells; i++) {
            at += strspn(at, " \t");
            const size_t length = im_dialect_cell_length(dialect, at);
            const size_t quotes = length >= 2 && at[0] == '"' && at[length - 1] == '"';
            add_cell(split, at + quotes, length - 2 * quotes);
            at += length + 1;
        }
        on_row_end('\n', split);
        at = next;
    }
}

im_status im_delimited_split(im_bytes *text, im_sheet *sheet, im_error *error)
{
    if (!im_bytes_reserve(text, text->size + 2)) {
        return im_fail_memory(error);
    }
    const im_dialect dialect = im_dialect_detect(text->data);
    sheet->delimiter = dialect.delimiter;
    sheet->text = (im_bytes){.data = text->data, .capacity = text->capacity};
    *text = (im_bytes){0};
    splitter split = {.sheet = sheet, .line = 1, .error = error};
    if (dialect.delimiter == ' ') {
        split_aligned(&split, sheet->text.data, dialect);
    } else {
        split_delimited(&split, sheet->text.data + dialect.skip, dialect.delimiter);
    }
    return split.status;
}
