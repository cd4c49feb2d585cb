/* --columns ROLE=COLUMN,...: the role is written as a heading that the reader would understand,
 * and the column is given by its name or, in the command's main input, by its number. */
#include "io/table/layout/columns.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_ENTRIES = 64 };

typedef struct {
    char role_text[100], column[200];
    im_role role; /* IM_ROLE_NONE if the entry is malformed */
    im_facets facets;
    size_t number; /* from 1; 0 if the column is named */
} entry;

static im_role role_of_entry(const entry *read)
{
    const im_words words = im_words_of(read->role_text);
    const im_facets *facets = &read->facets;
    const im_role role = im_words_are(&words, "ignore")     ? IM_ROLE_IGNORED
                         : im_words_are(&words, "category") ? IM_ROLE_CATEGORY
                                                            : im_role_of_name(read->role_text);
    const bool heads_values = facets->is_value || facets->measure != IM_UNSTATED ||
                              facets->sex != IM_NO_SEX || facets->period.year != 0;
    if (role == IM_ROLE_NONE && heads_values && !facets->has_more) {
        return IM_ROLE_VALUE;
    }
    return role == IM_ROLE_AREA ? IM_ROLE_REGION : role;
}

/* Reads the entry at *at and moves past it; false at the end. */
static bool next_entry(const char **at, entry *read)
{
    if (*at == NULL || **at == '\0') {
        return false;
    }
    const int length = (int)strcspn(*at, ",");
    const int role_length = (int)strcspn(*at, "=,");
    const int rest = role_length < length ? role_length + 1 : length;
    snprintf(read->role_text, sizeof read->role_text, "%.*s", role_length, *at);
    snprintf(read->column, sizeof read->column, "%.*s", length - rest, *at + rest);
    *at += length + ((*at)[length] == ',');
    char *end = NULL;
    const size_t number = strtoul(read->column, &end, 10);
    read->number = *end == '\0' && number < 1000 ? number : 0;
    read->facets = im_facets_parse(read->role_text);
    read->role = read->column[0] != '\0' ? role_of_entry(read) : IM_ROLE_NONE;
    return true;
}

static bool names_column(const im_table *table, const entry *read, size_t column)
{
    if (read->number > 0) {
        return table->request->primary && read->number == column + 1;
    }
    const im_words wanted = im_words_of(read->column);
    const im_words name = im_words_of(table->column[column].name);
    return im_words_same(&name, &wanted);
}

void im_table_map_columns(im_table *table, uint64_t *used)
{
    const unsigned measures = im_purpose_measures(table->request->purpose) | 1U << IM_UNSTATED;
    const char *at = table->request->options->columns;
    entry read;
    for (size_t index = 0; index < MOST_ENTRIES && next_entry(&at, &read); index++) {
        if (read.role == IM_ROLE_VALUE && !(measures & 1U << read.facets.measure)) {
            *used |= (uint64_t)1 << index; /* it is meant for another file */
            continue;
        }
        for (size_t i = 0; i < table->width; i++) {
            im_table_column *column = &table->column[i];
            if (names_column(table, &read, i)) {
                im_facets facets = read.facets;
                column->facets.measure = IM_UNSTATED;
                im_facets_complete(&facets, &column->facets);
                column->facets = facets;
                column->role = read.role;
                column->mapped = true;
                *used |= (uint64_t)1 << index;
            }
        }
    }
}

im_status im_mapping_check(const char *mapping, uint64_t used, const char *place, im_error *error)
{
    entry read;
    for (size_t index = 0; next_entry(&mapping, &read); index++) {
        if (read.role == IM_ROLE_NONE || index == MOST_ENTRIES) {
            return im_fail(error, IM_BAD_OPTION,
                           "--columns takes ROLE=COLUMN, with a role such as age, sex, year, date, "
                           "region, population, male, female, deaths, mx or ignore, not \"%s=%s\"",
                           read.role_text, read.column);
        }
        if (!(used >> index & 1)) {
            return im_fail(error, IM_BAD_INPUT,
                           "%s: there is no column \"%s\", which --columns names", place,
                           read.column);
        }
    }
    return IM_OK;
}

bool im_mapping_has_numbers(const char *mapping)
{
    entry read;
    while (next_entry(&mapping, &read)) {
        if (read.number > 0) {
            return true;
        }
    }
    return false;
}
