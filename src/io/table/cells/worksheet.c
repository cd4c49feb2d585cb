#include "io/table/cells/worksheet.h"

#include "io/table/capacity.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SECONDS_A_DAY = 86400, DAYS_1900_TO_1970 = 25569, DAYS_1904_TO_1970 = 24107 };

typedef enum { NUMBER, DATE, SHARED_TEXT, TEXT } cell_type;

typedef struct {
    const im_workbook *book;
    im_sheet *sheet;
    size_t line;
    cell_type type;
    im_bytes value;
} cell_reader;

/* From 0, for a reference such as "AB12"; 0 if there is none. */
static size_t column_of(const char *reference)
{
    size_t column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= IM_MOST_COLUMNS; reference++) {
        column = column * 26 + (size_t)(*reference - 'A') + 1;
    }
    return column > 0 ? column - 1 : 0;
}

static cell_type type_of(const im_workbook *book, const char **attributes)
{
    const char *type = im_xml_attribute(attributes, "t");
    if (type[0] != '\0' && strcmp(type, "n") != 0) {
        return strcmp(type, "s") == 0 ? SHARED_TEXT : TEXT;
    }
    const size_t style = strtoul(im_xml_attribute(attributes, "s"), NULL, 10);
    return im_workbook_style_is_date(book, style) ? DATE : NUMBER;
}

static im_status on_start(void *context, const char *name, const char **attributes, im_error *error)
{
    (void)error;
    cell_reader *reader = context;
    if (strcmp(name, "row") == 0) {
        const size_t stated = strtoul(im_xml_attribute(attributes, "r"), NULL, 10);
        reader->line = stated > 0 ? stated : reader->line + 1;
    } else if (strcmp(name, "c") == 0) {
        im_sheet *sheet = reader->sheet;
        const size_t column = column_of(im_xml_attribute(attributes, "r"));
        if (column > sheet->open.cells + sheet->blanks) {
            sheet->blanks = column - sheet->open.cells;
        }
        reader->type = type_of(reader->book, attributes);
        reader->value.size = 0;
    }
    return IM_OK;
}

static const char *as_date(const im_workbook *book, const char *serial, char *text, size_t size)
{
    const long days = strtol(serial, NULL, 10);
    if (days < 1 || days > 200000) {
        return serial;
    }
    const long epoch = book->from_1904 ? DAYS_1904_TO_1970 : DAYS_1900_TO_1970 - (days < 60);
    const time_t seconds = (time_t)(days - epoch) * SECONDS_A_DAY;
    struct tm date;
    const bool known = gmtime_r(&seconds, &date) != NULL && strftime(text, size, "%F", &date) > 0;
    return known ? text : serial;
}

/* A fourth decimal keeps 1.234 from being taken for a thousand and more. */
static const char *as_number(const char *number, char *text, size_t size)
{
    const char *point = strchr(number, '.');
    if (point == NULL || strlen(point) != 4 || strspn(point + 1, "0123456789") != 3) {
        return number;
    }
    return (size_t)snprintf(text, size, "%s0", number) < size ? text : number;
}

static im_status end_cell(cell_reader *reader, im_error *error)
{
    if (!im_bytes_append(&reader->value, "", 1)) {
        return im_fail_memory(error);
    }
    char buffer[32];
    const char *text = reader->value.data;
    if (reader->type == SHARED_TEXT && text[0] != '\0') {
        text = im_workbook_string(reader->book, strtoul(text, NULL, 10));
    } else if (reader->type == DATE) {
        text = as_date(reader->book, text, buffer, sizeof buffer);
    } else if (reader->type == NUMBER) {
        text = as_number(text, buffer, sizeof buffer);
    }
    if (text == NULL) {
        return im_fail(error, IM_BAD_INPUT, "%s:%zu: the workbook is damaged (a text is missing)",
                       reader->sheet->place, reader->line);
    }
    return im_sheet_add_cell(reader->sheet, text, strlen(text), reader->line, error);
}

static im_status on_end(void *context, const char *name, const char *text, im_error *error)
{
    cell_reader *reader = context;
    if (strcmp(name, "v") == 0 || strcmp(name, "t") == 0) {
        return im_bytes_append(&reader->value, text, strlen(text)) ? IM_OK : im_fail_memory(error);
    }
    if (strcmp(name, "c") == 0) {
        return end_cell(reader, error);
    }
    return strcmp(name, "row") == 0 ? im_sheet_end_row(reader->sheet, error) : IM_OK;
}

im_status im_worksheet_read(im_workbook *book, const im_tab *tab, im_sheet *sheet, im_error *error)
{
    cell_reader reader = {.book = book, .sheet = sheet};
    const im_status status = im_archive_parse(&book->archive, tab->part,
                                              (im_xml_handlers){on_start, on_end}, &reader, error);
    im_bytes_free(&reader.value);
    return status;
}
