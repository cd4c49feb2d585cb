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

/* The rows from `first` to below `end`, and which of their cells to take. */
typedef struct {
    size_t first, end, cells;
    bool *numeric; /* by cell: whether any row has a number there */
    char decimal;
} body;

static size_t numbers_in(const im_sheet *sheet, size_t row, const body *data)
{
    size_t count = 0;
    for (im_cell cell = im_first_cell(sheet, row); cell.text != NULL; im_next_cell(&cell)) {
        const bool is_number = im_value_classify(cell.text) == IM_VALUE_NUMBER;
        count += is_number;
        if (data->numeric != NULL && is_number && cell.column < data->cells) {
            data->numeric[cell.column] = true;
        }
    }
    return count;
}

static body find_body(const im_sheet *sheet)
{
    body data = {.end = sheet->rows};
    while (data.first < data.end && !starts_with_number(sheet, data.first)) {
        data.first++;
    }
    if (data.first == data.end) {
        return data;
    }
    data.cells = im_sheet_row(sheet, data.first).cells;
    while (!starts_with_number(sheet, data.end - 1) &&
           im_sheet_row(sheet, data.end - 1).cells != data.cells) {
        data.end--;
    }
    /* Under a row of names, a row with numbers is data whose first cell is bad, and no header. */
    if (data.first >= 2 && im_sheet_row(sheet, data.first - 2).cells == data.cells &&
        !is_comment(sheet, data.first - 1) && numbers_in(sheet, data.first - 2, &data) == 0 &&
        numbers_in(sheet, data.first - 1, &data) > 0) {
        data.first--;
    }
    data.decimal = decimal_mark(sheet, data.first, data.end);
    return data;
}

static im_status read_row(const im_sheet *sheet, size_t row, const body *data,
                          im_number_table *table, im_error *error)
{
    const size_t line = im_sheet_row(sheet, row).line;
    double *value = table->values + table->rows * table->columns;
    im_cell cell = im_first_cell(sheet, row);
    const size_t cells = cell.count;
    size_t taken = 0;
    for (; cell.text != NULL && cells <= data->cells; im_next_cell(&cell)) {
        if (data->numeric[cell.column] &&
            im_value_parse(cell.text, data->decimal, &value[taken++]) != IM_VALUE_NUMBER) {
            return im_fail(error, IM_BAD_INPUT, "%s:%zu: \"%.60s\" in column %zu is not a number",
                           sheet->place, line, cell.text, cell.column + 1);
        }
    }
    if (taken != table->columns) {
        return im_fail(error, IM_BAD_INPUT, "%s:%zu: %zu values, where the first row has %zu",
                       sheet->place, line, cells, data->cells);
    }
    table->lines[table->rows++] = line;
    return IM_OK;
}

static const char **read_names(const im_sheet *sheet, const body *data, im_pool *pool)
{
    const size_t row = data->first - 1;
    if (data->first == 0 || im_sheet_row(sheet, row).cells < data->cells ||
        is_comment(sheet, row)) {
        return NULL;
    }
    const char **names = im_pool_alloc(pool, data->cells, sizeof *names);
    size_t taken = 0;
    for (im_cell cell = im_first_cell(sheet, row); names && cell.text; im_next_cell(&cell)) {
        if (cell.column < data->cells && data->numeric[cell.column]) {
            names[taken++] = im_pool_text(pool, cell.text);
        }
    }
    return names;
}

static im_status read_sheet(const im_sheet *sheet, void *context, im_error *error)
{
    im_pool *pool = ((destination *)context)->pool;
    im_number_table *table = ((destination *)context)->table;
    body data = table->rows == 0 ? find_body(sheet) : (body){0};
    const size_t rows = data.end - data.first;
    if (rows == 0) {
        return IM_OK;
    }
    if (rows * data.cells > IM_MOST_TABLE_VALUES) {
        return im_fail(error, IM_BAD_INPUT, "%s: more than the limit of %d values", sheet->place,
                       IM_MOST_TABLE_VALUES);
    }
    data.numeric = im_pool_alloc(pool, data.cells, sizeof(bool));
    if (data.numeric == NULL) {
        return im_fail_memory(error);
    }
    for (size_t row = data.first; row < data.end; row++) {
        numbers_in(sheet, row, &data);
    }
    for (size_t cell = 0; cell < data.cells; cell++) {
        table->columns += data.numeric[cell];
    }
    table->names = read_names(sheet, &data, pool);
    table->values = im_pool_doubles(pool, rows * table->columns);
    table->lines = im_pool_alloc(pool, rows, sizeof *table->lines);
    im_status status = pool->failed ? im_fail_memory(error) : IM_OK;
    for (size_t row = data.first; status == IM_OK && row < data.end; row++) {
        status = is_comment(sheet, row) ? IM_OK : read_row(sheet, row, &data, table, error);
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
