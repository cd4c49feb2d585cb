#include "io/table/numbers.h"

#include "io/table/capacity.h"
#include "io/table/cells/document.h"
#include "io/table/labels/number.h"

typedef struct {
    im_pool *pool;
    im_number_table *table;
} destination;

static bool is_comment(const im_sheet *sheet, size_t row)
{
    return im_first_cell(sheet, row).text[0] == '#';
}

static bool starts_with_number(const im_sheet *sheet, size_t row)
{
    return im_value_classify(im_first_cell(sheet, row).text) == IM_VALUE_NUMBER;
}

/* When every marked number is like 1.234, a point is decimal, as is a comma beside semicolons. */
static char decimal_mark(const im_sheet *sheet, size_t first, size_t end)
{
    im_decimal_evidence evidence = {0};
    for (size_t row = first; row < end; row++) {
        for (im_cell cell = im_first_cell(sheet, row); cell.text != NULL; im_next_cell(&cell)) {
            im_decimal_weigh(&evidence, cell.text);
        }
    }
    if (evidence.point + evidence.comma > 0) {
        return im_decimal_mark(&evidence);
    }
    return evidence.doubtful_mark == ',' && sheet->delimiter != ',' ? ',' : '.';
}

static im_status read_row(const im_sheet *sheet, size_t row, char decimal, im_number_table *table,
                          im_error *error)
{
    const size_t line = im_sheet_row(sheet, row).line;
    im_cell cell = im_first_cell(sheet, row);
    if (cell.count != table->columns) {
        return im_fail(error, IM_BAD_INPUT, "%s:%zu: %zu values, where the first row has %zu",
                       sheet->place, line, cell.count, table->columns);
    }
    double *values = table->values + table->rows * table->columns;
    for (; cell.text != NULL; im_next_cell(&cell)) {
        if (im_value_parse(cell.text, decimal, &values[cell.column]) != IM_VALUE_NUMBER) {
            return im_fail(error, IM_BAD_INPUT, "%s:%zu: \"%.60s\" in column %zu is not a number",
                           sheet->place, line, cell.text, cell.column + 1);
        }
    }
    table->lines[table->rows++] = line;
    return IM_OK;
}

static const char **read_names(const im_sheet *sheet, size_t row, size_t columns, im_pool *pool)
{
    if (im_sheet_row(sheet, row).cells != columns || is_comment(sheet, row)) {
        return NULL;
    }
    const char **names = im_pool_alloc(pool, columns, sizeof *names);
    for (im_cell cell = im_first_cell(sheet, row); names && cell.text; im_next_cell(&cell)) {
        names[cell.column] = im_pool_text(pool, cell.text);
    }
    return names;
}

static im_status read_sheet(const im_sheet *sheet, void *context, im_error *error)
{
    im_pool *pool = ((destination *)context)->pool;
    im_number_table *table = ((destination *)context)->table;
    size_t first = 0;
    size_t end = table->rows == 0 ? sheet->rows : 0;
    while (first < end && !starts_with_number(sheet, first)) {
        first++;
    }
    if (first == end) {
        return IM_OK;
    }
    table->columns = im_sheet_row(sheet, first).cells;
    while (!starts_with_number(sheet, end - 1) &&
           im_sheet_row(sheet, end - 1).cells != table->columns) {
        end--;
    }
    if ((end - first) * table->columns > IM_MOST_TABLE_VALUES) {
        return im_fail(error, IM_BAD_INPUT, "%s: more than the limit of %d values", sheet->place,
                       IM_MOST_TABLE_VALUES);
    }
    table->names = first > 0 ? read_names(sheet, first - 1, table->columns, pool) : NULL;
    table->values = im_pool_doubles(pool, (end - first) * table->columns);
    table->lines = im_pool_alloc(pool, end - first, sizeof *table->lines);
    const char decimal = decimal_mark(sheet, first, end);
    im_status status = pool->failed ? im_fail_memory(error) : IM_OK;
    for (size_t row = first; status == IM_OK && row < end; row++) {
        status = is_comment(sheet, row) ? IM_OK : read_row(sheet, row, decimal, table, error);
    }
    return status;
}

im_status im_number_table_read(const char *path, im_pool *pool, im_number_table *table,
                               im_error *error)
{
    *table = (im_number_table){0};
    destination into = {pool, table};
    const im_status status = im_document_read(path, NULL, read_sheet, &into, error);
    if (status == IM_OK && table->rows == 0) {
        return im_fail(error, IM_BAD_INPUT, "%s: there are no rows of numbers",
                       im_path_label(path));
    }
    return status;
}
