#include "io/table/layout/row.h"

#include "io/table/capacity.h"
#include "io/table/labels/number.h"

#include <math.h>

enum {
    MOST_HEADINGS = 3,          /* on one row */
    MOST_CATEGORY_BYTES = 4000, /* rows that differ only beyond these are refused as repeats */
    LONGEST_LABEL = 200,
    LONGEST_HEADING = 80 /* of a section; anything longer is a note */
};

bool im_row_reader_init(im_row_reader *reader, im_table *table)
{
    *reader = (im_row_reader){
        .table = table,
        .cache = im_label_cache_for(table),
        .cells = im_pool_alloc(&table->pool, table->width, sizeof *reader->cells),
        .above = im_pool_alloc(&table->pool, table->width, sizeof *reader->above),
        .section = IM_NO_FACETS,
        .section_name = "",
    };
    return !table->pool.failed;
}

static void open_section(im_row_reader *reader, const char *heading)
{
    if (strlen(heading) > LONGEST_HEADING) {
        return;
    }
    const im_facets said = im_facets_parse(heading);
    im_facets *section = &reader->section;
    const bool dated = said.period.year != 0;
    const bool all_sexes = said.is_total && !said.has_more && section->sex != IM_NO_SEX;
    if (dated && !reader->table->dated) {
        section->period = said.period;
    }
    if (said.sex != IM_NO_SEX || all_sexes) {
        section->sex = said.sex != IM_NO_SEX ? said.sex : IM_BOTH_SEXES;
    }
    if (!said.has_more && (said.measure != IM_UNSTATED || said.is_value || said.scale != 0)) {
        section->measure = said.measure;
        section->scale = said.scale;
    }
    if (said.has_more || (said.is_total && !all_sexes && said.sex == IM_NO_SEX)) {
        reader->section_name = heading;
    }
}

/* A row without a number is still one of data, with its values missing, if it has an age. */
static bool holds_data(im_row_reader *reader, size_t filled)
{
    const im_table *table = reader->table;
    for (size_t i = 0; filled > 1 && i < table->width; i++) {
        if (table->column[i].role == IM_ROLE_VALUE &&
            im_value_classify(reader->cells[i]) < IM_VALUE_EMPTY) {
            return true;
        }
    }
    const size_t age_column = table->of_role[IM_ROLE_AGE];
    if (age_column != IM_NO_COLUMN) {
        const im_age age =
            im_label_read(&reader->cache, age_column, reader->cells[age_column])->age;
        return im_age_has_bounds(age) && !age.guessed;
    }
    const size_t time = table->of_role[IM_ROLE_TIME];
    im_words rest;
    im_period period;
    return filled > 1 && time != IM_NO_COLUMN &&
           im_period_parse(reader->cells[time], &period, &rest) && rest.text[0] == '\0';
}

static bool is_label(im_role role)
{
    return role != IM_ROLE_VALUE && role != IM_ROLE_IGNORED && role != IM_ROLE_AGE_WIDTH &&
           role != IM_ROLE_AGE_END;
}

/* A blank date or sex is always the one above. Another blank is, if it lies outside the row's own
 * labels: a district without a name is its state's total, not the district above. */
static void carry_down(im_row_reader *reader)
{
    const im_table *table = reader->table;
    size_t first_own = IM_NO_COLUMN;
    size_t last_own = 0;
    bool own_region = false;
    for (size_t i = 0; i < table->width; i++) {
        if (is_label(table->column[i].role) && reader->cells[i][0] != '\0') {
            first_own = i < first_own ? i : first_own;
            last_own = table->column[i].role <= IM_ROLE_DAY ? i : last_own;
        }
    }
    for (size_t i = 0; i < table->width; i++) {
        const im_role role = table->column[i].role;
        const bool blank = reader->cells[i][0] == '\0';
        const bool carries = role == IM_ROLE_TIME || role == IM_ROLE_SEX ||
                             (role == IM_ROLE_REGION ? !own_region
                              : role == IM_ROLE_AGE  ? i < last_own
                                                     : i < first_own);
        own_region = own_region || (role == IM_ROLE_REGION && !blank);
        if (is_label(role) && blank && carries && reader->above[i] != NULL) {
            reader->cells[i] = reader->above[i];
        }
        reader->above[i] = reader->cells[i];
    }
}

/* A label on a row without values, in its own column, is carried down to the rows under it.
 * Anything else there, such as "Males" or the 2020 of "Year: 2020", heads a section. */
static void read_heading(im_row_reader *reader, size_t column)
{
    const char *text = reader->cells[column];
    const im_role role = reader->table->column[column].role;
    const bool is_own_label = is_label(role) && role != IM_ROLE_AGE &&
                              !im_label_read(&reader->cache, column, text)->has_more;
    if (is_own_label) {
        reader->above[column] = text;
    }
    if (!is_own_label || (role >= IM_ROLE_REGION && !im_facets_parse(text).has_more)) {
        open_section(reader, text);
    }
}

bool im_row_load(im_row_reader *reader, size_t row)
{
    const im_table *table = reader->table;
    im_sheet_cells(table->sheet, row, reader->cells, table->width);
    const size_t filled = im_sheet_filled(table->sheet, row);
    const char *first = im_first_cell(table->sheet, row).text;
    if (first[0] == '#') {
        return false;
    }
    const bool is_key_and_value = filled == 2 && im_role_of_name(first) == IM_ROLE_TIME;
    if (row >= table->frame.first && !is_key_and_value && holds_data(reader, filled)) {
        carry_down(reader);
        return true;
    }
    for (size_t i = 0; filled <= MOST_HEADINGS && i < table->width; i++) {
        const char *text = reader->cells[i];
        if (text[0] != '\0' && im_role_of_name(text) == IM_ROLE_NONE) {
            read_heading(reader, i);
        }
    }
    return false;
}

size_t im_row_facets(im_row_reader *reader, im_facets *facets)
{
    const im_table *table = reader->table;
    uint8_t day = 0;
    *facets = IM_NO_FACETS;
    for (size_t i = 0; i < table->width; i++) {
        const im_role role = table->column[i].role;
        const bool optional = role != IM_ROLE_TIME && role != IM_ROLE_SEX;
        if (!is_label(role) || role == IM_ROLE_AGE || role == IM_ROLE_REGION ||
            (optional && reader->cells[i][0] == '\0')) {
            continue;
        }
        const im_facets *said = im_label_read(&reader->cache, i, reader->cells[i]);
        if (said->has_more) {
            return i;
        }
        if (role == IM_ROLE_DAY) {
            day = said->period.day;
        } else if (role != IM_ROLE_QUARTER || table->of_role[IM_ROLE_MONTH] == IM_NO_COLUMN) {
            im_facets_complete(facets, said);
        }
    }
    facets->period.day = day > 0 && facets->period.month > 0 ? day : facets->period.day;
    return im_period_is_possible(&facets->period) || day == 0 ? IM_NO_COLUMN
                                                              : table->of_role[IM_ROLE_DAY];
}

static double number_in(const im_row_reader *reader, im_role role)
{
    double number = NAN;
    if (reader->table->of_role[role] != IM_NO_COLUMN) {
        im_value_parse(reader->cells[reader->table->of_role[role]], '.', &number);
    }
    return number;
}

/* A last age is kept as written: "0 to 5" and "0 to 4" are told apart later, by their neighbours.
 */
static im_age bound_age(const im_row_reader *reader, im_age age)
{
    const double width = number_in(reader, IM_ROLE_AGE_WIDTH);
    const double end = number_in(reader, IM_ROLE_AGE_END);
    const double upper = !isnan(width) ? age.lower + width : end + 1;
    if (width < 0 || upper > IM_OLDEST_LABEL) {
        age.kind = IM_AGE_OPEN;
    } else if (upper > age.lower && upper == floor(upper)) {
        age.kind = IM_AGE_RANGE;
        age.upper = (uint8_t)upper;
    }
    return age;
}

im_facets im_row_age(im_row_reader *reader, size_t column)
{
    const char *text = reader->cells[column];
    im_facets facets = *im_label_read(&reader->cache, column, text);
    if (reader->table->dated) {
        facets.period = (im_period){0};
    }
    if (facets.age.kind == IM_AGE_BOUND) {
        facets.age = bound_age(reader, facets.age);
    }
    const bool aged = facets.age.kind != IM_AGE_NONE && facets.age.kind != IM_AGE_TOTAL;
    const bool names_section = facets.sex != IM_NO_SEX || facets.period.year != 0;
    if (aged || text[0] == '\0' || facets.measure == IM_UNWANTED) {
        return facets;
    }
    if (names_section && !facets.has_more) {
        reader->sections_have_totals = true;
        facets.age.kind = IM_AGE_TOTAL;
        open_section(reader, text);
    } else if (facets.age.kind == IM_AGE_NONE) {
        reader->section_name = text;
    } else if (reader->sections_have_totals && reader->section.sex != IM_NO_SEX) {
        open_section(reader, text);
    }
    return facets;
}

static bool append_text(im_bytes *bytes, const char *text, char end)
{
    return im_bytes_append(bytes, text, strnlen(text, LONGEST_LABEL)) &&
           im_bytes_append(bytes, &end, 1);
}

const char *im_row_region(im_row_reader *reader)
{
    const im_table *table = reader->table;
    const size_t name = table->of_role[IM_ROLE_REGION];
    im_bytes *key = &reader->scratch;
    key->size = 0;
    bool stored = name == IM_NO_COLUMN || reader->cells[name][0] == '\0' ||
                  append_text(key, reader->cells[name], ';');
    for (size_t i = 0; name != IM_NO_COLUMN && i < table->width; i++) {
        if (table->column[i].role == IM_ROLE_REGION && i != name && reader->cells[i][0] != '\0') {
            stored = stored && append_text(key, reader->cells[i], ';');
        }
    }
    key->size -= key->size > 0;
    return stored && im_bytes_append(key, "", 1) ? key->data : NULL;
}

static bool append_category(im_bytes *bytes, const char *name, const char *value)
{
    return value[0] == '\0' ||
           (append_text(bytes, name, IM_NAME_END) && append_text(bytes, value, IM_CATEGORY_END));
}

const char *im_row_categories(im_row_reader *reader, const char *of_column)
{
    const im_table *table = reader->table;
    im_bytes *text = &reader->scratch;
    text->size = 0;
    bool stored = append_category(text, "sheet", table->sheet->name ? table->sheet->name : "") &&
                  append_category(text, "section", reader->section_name);
    for (size_t i = 0; i < table->width && text->size < MOST_CATEGORY_BYTES; i++) {
        const im_table_column *column = &table->column[i];
        if (column->role == IM_ROLE_CATEGORY || column->role == IM_ROLE_INDICATOR) {
            stored = stored && append_category(text, column->name, reader->cells[i]);
        }
    }
    return stored && im_bytes_append(text, of_column, strlen(of_column) + 1) ? text->data : NULL;
}
