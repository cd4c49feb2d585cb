#include "io/table/layout/body.h"

#include "io/table/labels/number.h"
#include "io/table/layout/row.h"

#include <math.h>

typedef struct {
    im_row_reader row;
    const im_defaults *defaults;
    im_dataset *dataset;
    im_order_evidence *orders;
    uint32_t line;
    uint32_t region;
    bool region_kept;
    uint32_t categories;
    const char *categories_of_column; /* that went into those; NULL on a new row */
    size_t skipped;                   /* rows with a label that was not understood */
    const char *first_skipped;
    size_t first_skipped_line;
} body_reader;

/* A stray delimiter moves every later cell of its row. */
static im_status check_width(const body_reader *reader, size_t row, im_error *error)
{
    const im_table *table = reader->row.table;
    im_cell cell = im_first_cell(table->sheet, row);
    bool wrong = table->sheet->delimiter == ' ' && cell.count < table->width;
    for (; cell.count > table->width && cell.text != NULL; im_next_cell(&cell)) {
        wrong = wrong || (cell.column >= table->width && table->sheet->delimiter != '\0' &&
                          im_value_classify(cell.text) == IM_VALUE_NUMBER);
    }
    if (!wrong) {
        return IM_OK;
    }
    return im_fail(error, IM_BAD_INPUT,
                   "%s:%u: the row has %zu cells and the header %zu; a number or label that holds "
                   "the delimiter needs quotation marks",
                   table->sheet->place, reader->line, cell.count, table->width);
}

/* The first region is kept too: a file that goes with the census may call its only one otherwise.
 */
static bool enter_region(body_reader *reader)
{
    im_dataset *dataset = reader->dataset;
    const char *aliases = im_row_region(&reader->row);
    if (aliases == NULL) {
        return false;
    }
    if (strcmp(aliases, im_names_get(&dataset->regions, reader->region)) != 0) {
        const char *wanted = dataset->request.region;
        reader->region = im_names_add(&dataset->regions, aliases);
        reader->region_kept =
            wanted == NULL || reader->region <= 1 || im_aliases_match(aliases, wanted) > 0;
    }
    return true;
}

/* A row without a number is no loss. */
static void skip_label(body_reader *reader, const char *label, size_t first_column)
{
    const im_table *table = reader->row.table;
    bool has_number = false;
    for (size_t i = first_column; i < table->width && !has_number; i++) {
        has_number = table->column[i].role == IM_ROLE_VALUE &&

                     im_value_classify(reader->row.cells[i]) == IM_VALUE_NUMBER;
    }
    if (has_number && reader->skipped++ == 0) {
        reader->first_skipped = label;
        reader->first_skipped_line = reader->line;
    }
}

/* Counts in thousands come out as whole persons, without the dust of binary fractions. */
static double scaled(double value, double scale)
{
    if (scale < 1) {
        return value / round(1 / scale);
    }
    const double product = value * scale;
    return scale > 1 && fabs(product - round(product)) < 1e-5 ? round(product) : product;
}

static void read_value(const body_reader *reader, const char *text, double scale,
                       im_observation *observation)
{
    const bool counts = im_purpose_counts(reader->dataset->request.purpose);
    const bool is_rate =
        observation->measure == IM_DEATH_RATE || observation->measure == IM_DEATH_PROBABILITY ||
        observation->measure == IM_FERTILITY || observation->measure == IM_SOME_RATE ||
        (observation->measure == IM_UNSTATED && !counts);
    const bool is_count = counts || observation->measure == IM_DEATHS ||
                          observation->measure == IM_EXPOSURE ||
                          observation->measure == IM_POPULATION;
    const im_value_kind kind = im_value_parse(text, reader->defaults->decimal, &observation->value);
    if (kind == IM_VALUE_NIL && is_count) {
        observation->value = 0;
    } else if (kind != IM_VALUE_NUMBER) {
        observation->cell = im_names_add(&reader->dataset->texts, text);
        observation->garbled = kind == IM_VALUE_TEXT;
    } else if (reader->defaults->forced_scale != 0) {
        observation->value = scaled(observation->value, reader->defaults->forced_scale);
    } else if ((scale > 1 && is_count) || (scale > 0 && scale < 1 && is_rate)) {
        observation->value = scaled(observation->value, scale);
    }
}

static bool enter_categories(body_reader *reader, const char *of_column)
{
    if (reader->categories_of_column == NULL ||
        strcmp(reader->categories_of_column, of_column) != 0) {
        const char *categories = im_row_categories(&reader->row, of_column);
        if (categories == NULL) {
            return false;
        }
        reader->categories = im_names_add(&reader->dataset->texts, categories);
        reader->categories_of_column = of_column;
    }
    return true;
}

static im_status add_value(body_reader *reader, size_t index, im_facets facets, im_error *error)
{
    const im_table *table = reader->row.table;
    const im_table_column *column = &table->column[index];
    const im_purpose purpose = reader->dataset->request.purpose;
    if (facets.measure != IM_UNWANTED && column->facets.measure != IM_UNSTATED) {
        facets.measure = column->facets.measure;
    }
    im_facets_complete(&facets, &column->facets);
    im_facets_complete(&facets, &reader->row.section);
    im_facets_complete(&facets, &reader->defaults->facets);
    if (!((im_purpose_measures(purpose) | 1U << IM_UNSTATED) & 1U << facets.measure)) {
        return IM_OK;
    }
    if (facets.period.year != 0) {
        im_period_complete(&facets.period, &reader->defaults->day);
    }
    reader->orders->seen[facets.period.order] = true;
    if (!enter_categories(reader, column->categories)) {
        return im_fail_memory(error);
    }
    im_observation observation = {
        .period = facets.period,
        .age = facets.age,
        .region = reader->region,
        .categories = reader->categories,
        .source = reader->defaults->source,
        .line = reader->line,
        .column = (uint16_t)(table->ages_across ? 0 : index),
        .sex = (uint8_t)facets.sex,
        .measure = (uint8_t)facets.measure,
    };
    read_value(reader, reader->row.cells[index], facets.scale, &observation);
    return im_dataset_add(reader->dataset, &observation, error);
}

static im_status add_values(body_reader *reader, const im_facets *of_row, im_error *error)
{
    const im_table *table = reader->row.table;
    size_t age_column = IM_NO_COLUMN;
    im_facets facets = *of_row;
    im_status status = IM_OK;
    reader->categories_of_column = NULL;
    for (size_t i = 0; status == IM_OK && i < table->width; i++) {
        if (table->column[i].role != IM_ROLE_VALUE) {
            continue;
        }
        if (table->column[i].age_column != age_column) {
            age_column = table->column[i].age_column;
            facets = im_row_age(&reader->row, age_column);
            im_facets_complete(&facets, of_row);
            if (facets.age.kind == IM_AGE_NONE && facets.measure != IM_UNWANTED) {
                skip_label(reader, reader->row.cells[age_column], i);
            }
        }
        if (age_column == IM_NO_COLUMN || facets.age.kind != IM_AGE_NONE) {
            status = add_value(reader, i, facets, error);
        }
    }
    return status;
}

static im_status read_row(body_reader *reader, size_t row, im_error *error)
{
    const im_table *table = reader->row.table;
    reader->line = im_sheet_row(table->sheet, row).line;
    if (!im_row_load(&reader->row, row)) {
        return IM_OK;
    }
    if (!enter_region(reader)) {
        return im_fail_memory(error);
    }
    const size_t time = table->of_role[IM_ROLE_TIME];
    if (time != IM_NO_COLUMN) { /* the dates of other regions show their order too */
        reader->orders
            ->seen[im_label_read(&reader->row.cache, time, reader->row.cells[time])->period.order] =
            true;
    }
    if (!reader->region_kept) {
        return IM_OK;
    }
    im_facets facets;
    const size_t strange = im_row_facets(&reader->row, &facets);
    if (strange != IM_NO_COLUMN) {
        skip_label(reader, reader->row.cells[strange], 0);
        return IM_OK;
    }
    const size_t before = reader->dataset->count;
    const im_status status = add_values(reader, &facets, error);
    return status == IM_OK && reader->dataset->count > before ? check_width(reader, row, error)
                                                              : status;
}

im_status im_table_read_body(im_table *table, const im_defaults *defaults, im_dataset *dataset,
                             im_order_evidence *orders, im_error *error)
{
    body_reader reader = {
        .defaults = defaults, .dataset = dataset, .orders = orders, .region_kept = true};
    if (!im_row_reader_init(&reader.row, table)) {
        return im_fail_memory(error);
    }
    im_status status = IM_OK;
    for (size_t row = table->frame.body; status == IM_OK && row < table->frame.end; row++) {
        status = read_row(&reader, row, error);
    }
    if (reader.skipped > 0) {
        im_notes_add(&dataset->notes, IM_WARNING,
                     "%s:%zu: the label \"%.60s\" is not understood; %zu such row%s left out",
                     table->sheet->place, reader.first_skipped_line, reader.first_skipped,
                     reader.skipped, reader.skipped == 1 ? " is" : "s are");
    }
    im_bytes_free(&reader.row.scratch);
    return status;
}
