#include "io/table/cells/sheet.h"

#include "io/table/capacity.h"

static const char NO_BREAK_SPACE[] = "\xC2\xA0";

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

static const char *trim(const char *text, size_t *length)
{
    for (;;) {
        if (*length >= 1 && is_space(text[0])) {
            text += 1;
            *length -= 1;
        } else if (*length >= 1 && is_space(text[*length - 1])) {
            *length -= 1;
        } else if (*length >= 2 && memcmp(text, NO_BREAK_SPACE, 2) == 0) {
            text += 2;
            *length -= 2;
        } else if (*length >= 2 && memcmp(text + *length - 2, NO_BREAK_SPACE, 2) == 0) {
            *length -= 2;
        } else {
            return text;
        }
    }
}

/* ="0-4" and '0-4 are how exports keep a spreadsheet from turning a label into a date. */
static const char *unguard(const char *text, size_t *length)
{
    if (*length >= 3 && text[0] == '=' && text[1] == '"' && text[*length - 1] == '"') {
        *length -= 3;
        return text + 2;
    }
    if (*length >= 2 && text[0] == '\'') {
        *length -= text[*length - 1] == '\'' ? 2 : 1;
        return text + 1;
    }
    return text;
}

static im_status check_room(const im_sheet *sheet, size_t length, size_t line, im_error *error)
{
    if (length > IM_MOST_CELL_BYTES) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s:%zu: a cell is longer than the limit of %d bytes; is a quotation mark "
                       "left open?",
                       sheet->place, line, IM_MOST_CELL_BYTES);
    }
    if (sheet->open.cells + sheet->blanks >= IM_MOST_COLUMNS) {
        return im_fail(error, IM_BAD_INPUT, "%s:%zu: more than the limit of %d columns",
                       sheet->place, line, IM_MOST_COLUMNS);
    }
    if (sheet->text.size + sheet->blanks + length > IM_MOST_TABLE_BYTES) {
        return im_fail(error, IM_BAD_INPUT, "%s:%zu: the cells hold more than the limit of %d MB",
                       sheet->place, line, IM_MOST_TABLE_BYTES / IM_MEGABYTE);
    }
    return IM_OK;
}

im_status im_sheet_add_cell(im_sheet *sheet, const char *text, size_t length, size_t line,
                            im_error *error)
{
    text = trim(unguard(trim(text, &length), &length), &length);
    if (length == 0) {
        sheet->blanks++;
        return IM_OK;
    }
    const im_status status = check_room(sheet, length, line, error);
    if (status != IM_OK) {
        return status;
    }
    if (!im_bytes_reserve(&sheet->text, sheet->text.size + sheet->blanks + length + 1)) {
        return im_fail_memory(error);
    }
    if (sheet->open.cells == 0) {
        sheet->open = (im_row){.start = (uint32_t)sheet->text.size, .line = (uint32_t)line};
    }
    char *end = sheet->text.data + sheet->text.size;
    memmove(end + sheet->blanks, text, length);
    memset(end, '\0', sheet->blanks);
    end[sheet->blanks + length] = '\0';
    sheet->text.size += sheet->blanks + length + 1;
    sheet->open.cells += (uint32_t)sheet->blanks + 1;
    sheet->blanks = 0;
    return IM_OK;
}

im_status im_sheet_end_row(im_sheet *sheet, im_error *error)
{
    const im_row row = sheet->open;
    sheet->open.cells = 0;
    sheet->blanks = 0;
    if (row.cells == 0) {
        return IM_OK;
    }
    if (sheet->rows == IM_MOST_ROWS) {
        return im_fail(error, IM_BAD_INPUT, "%s: more than the limit of %d rows", sheet->place,
                       IM_MOST_ROWS);
    }
    if (!im_bytes_append(&sheet->index, &row, sizeof row)) {
        return im_fail_memory(error);
    }
    sheet->rows++;
    sheet->width = row.cells > sheet->width ? row.cells : sheet->width;
    return IM_OK;
}

void im_sheet_free(im_sheet *sheet)
{
    im_bytes_free(&sheet->text);
    im_bytes_free(&sheet->index);
}

im_row im_sheet_row(const im_sheet *sheet, size_t row)
{
    im_row found;
    memcpy(&found, sheet->index.data + row * sizeof found, sizeof found);
    return found;
}

im_cell im_first_cell(const im_sheet *sheet, size_t row)
{
    const im_row found = im_sheet_row(sheet, row);
    return (im_cell){sheet->text.data + found.start, 0, found.cells};
}

void im_next_cell(im_cell *cell)
{
    const bool more = ++cell->column < cell->count && cell->text != NULL;
    cell->text = more ? cell->text + strlen(cell->text) + 1 : NULL;
}

void im_sheet_cells(const im_sheet *sheet, size_t row, const char **cells, size_t width)
{
    im_cell cell = im_first_cell(sheet, row);
    for (size_t i = 0; i < width; i++) {
        cells[i] = cell.text != NULL ? cell.text : "";
        im_next_cell(&cell);
    }
}

size_t im_sheet_filled(const im_sheet *sheet, size_t row)
{
    size_t filled = 0;
    for (im_cell cell = im_first_cell(sheet, row); cell.text != NULL; im_next_cell(&cell)) {
        filled += cell.text[0] != '\0';
    }
    return filled;
}
