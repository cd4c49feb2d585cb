#include "io/table/layout/columns.h"

static const char **heading_of(im_table *table, size_t row, size_t column)
{
    return &table->column[column].heading[row];
}

static bool is_blank(im_table *table, size_t row, size_t column)
{
    return **heading_of(table, row, column) == '\0';
}

/* The length of the pattern that the row below repeats from a column on, or 0. */
static size_t period_below(im_table *table, size_t row, size_t start)
{
    const char *first = *heading_of(table, row + 1, start);
    for (size_t i = start + 1; *first != '\0' && i < table->width && i - start <= 8; i++) {
        if (strcmp(*heading_of(table, row + 1, i), first) == 0) {
            return i - start;
        }
    }
    return 0;
}

/* A heading may be centred over its group, as the year is over "Total, Male, Female". */
static void move_to_group_starts(im_table *table, size_t row)
{
    size_t start = 0;
    while (start < table->width && period_below(table, row, start) == 0) {
        start++;
    }
    const size_t period = start < table->width ? period_below(table, row, start) : 0;
    for (; period > 1 && start + period <= table->width; start += period) {
        for (size_t i = start + 1; i < start + period && is_blank(table, row, start); i++) {
            *heading_of(table, row, start) = *heading_of(table, row, i);
            *heading_of(table, row, i) = "";
        }
    }
}

static bool has_heading_below(im_table *table, size_t row, size_t column)
{
    while (++row < table->header_rows) {
        if (!is_blank(table, row, column)) {
            return true;
        }
    }
    return false;
}

static bool has_same_headings_above(im_table *table, size_t row, size_t column)
{
    while (row-- > 0) {
        if (strcmp(*heading_of(table, row, column), *heading_of(table, row, column - 1)) != 0) {
            return false;
        }
    }
    return true;
}

/* A heading spans the blanks to its right. Columns that are wholly blank do not stop it. */
static void spread_right(im_table *table, size_t row)
{
    const char *last = "";
    for (size_t i = 0; i < table->width; i++) {
        if (!is_blank(table, row, i)) {
            last = has_heading_below(table, row, i) ? *heading_of(table, row, i) : "";
        } else if (i > 0 && has_heading_below(table, row, i) &&
                   (has_same_headings_above(table, row, i) || is_blank(table, 0, i - 1))) {
            *heading_of(table, row, i) = last;
        }
    }
}

static void describe(im_table_column *column, size_t rows)
{
    column->name = "";
    column->facets = IM_NO_FACETS;
    for (size_t row = rows; row-- > 0;) {
        const char *heading = column->heading[row];
        if (heading[0] != '\0') {
            const im_facets facets = im_facets_parse(heading);
            im_facets_complete(&column->facets, &facets);
            column->name = column->name[0] != '\0' ? column->name : heading;
        }
    }
}

void im_table_read_header(im_table *table)
{
    const im_frame *frame = &table->frame;
    for (size_t row = 0; row < table->header_rows; row++) {
        im_cell cell = im_first_cell(table->sheet, frame->header + row);
        for (size_t i = 0; i < table->width; i++) {
            const bool present = i >= frame->shift && cell.text != NULL;
            *heading_of(table, row, i) = present ? cell.text : "";
            if (present) {
                im_next_cell(&cell);
            }
        }
    }
    for (size_t row = 0; row + 1 < table->header_rows; row++) {
        move_to_group_starts(table, row);
        spread_right(table, row);
    }
    for (size_t i = 0; i < table->width; i++) {
        describe(&table->column[i], table->header_rows);
    }
}

bool im_table_has_name(const im_table *table, const char *phrases)
{
    for (size_t i = 0; i < table->width; i++) {
        const im_words words = im_words_of(table->column[i].name);
        if (im_words_are(&words, phrases)) {
            return true;
        }
    }
    return false;
}

int im_table_sex_of_code(const im_table *table, char code, im_sex_codes used)
{
    if (code != '\0' && (used & im_sex_code_bit('v')) &&
        im_table_has_name(table, IM_V_FOR_MALE_NAMES)) {
        return im_sex_of_code((char)(code == 'v' ? 'h' : code), used | im_sex_code_bit('h'));
    }
    return im_sex_of_code(code, used);
}
