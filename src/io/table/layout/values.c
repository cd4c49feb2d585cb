/* The columns without a role hold numbers. Those whose headings say what they are become the
 * values; if none does, they all do, each as a category of its own. */
#include "io/table/layout/columns.h"

static bool is_described(const im_table *table, const im_table_column *column)
{
    const im_facets *facets = &column->facets;
    const bool has_age = table->ages_across && facets->age.kind != IM_AGE_NONE;
    return facets->measure != IM_UNWANTED &&
           (facets->measure != IM_UNSTATED || (facets->is_value && !facets->has_more) ||
            facets->period.year != 0 || (facets->period.month != 0 && !facets->has_more) ||
            facets->sex != IM_NO_SEX || (facets->sex_letter != '\0' && !facets->has_more) ||
            has_age);
}

static size_t last_key_column(const im_table *table)
{
    size_t last = 0;
    for (im_role role = IM_ROLE_AGE; role <= IM_ROLE_REGION; role++) {
        const size_t column = table->of_role[role];
        last = column != IM_NO_COLUMN && column > last ? column : last;
    }
    return last;
}

static void pick_values(im_table *table)
{
    const size_t keys_end = last_key_column(table);
    bool any_mapped = false;
    bool any_after_keys = false;
    size_t first_described = IM_NO_COLUMN;
    for (size_t i = table->width; i-- > 0;) {
        const im_table_column *column = &table->column[i];
        const bool free = column->role == IM_ROLE_NONE && column->facets.measure != IM_UNWANTED;
        any_mapped = any_mapped || column->role == IM_ROLE_VALUE;
        any_after_keys = any_after_keys || (free && i > keys_end);
        first_described = free && is_described(table, column) ? i : first_described;
    }
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        if (column->role != IM_ROLE_NONE) {
            continue;
        }
        const bool guessing = first_described == IM_NO_COLUMN;
        const bool is_code = guessing ? any_after_keys && i < keys_end : i < first_described;
        if (column->name[0] == '\0' || column->facets.measure == IM_UNWANTED || any_mapped) {
            column->role = IM_ROLE_IGNORED;
        } else if (guessing ? !is_code : is_described(table, column) || column->facets.is_total) {
            column->role = IM_ROLE_VALUE;
        } else {
            column->role = is_code ? IM_ROLE_CATEGORY : IM_ROLE_IGNORED;
        }
    }
}

static const char *categories_of(im_table *table, const im_table_column *column)
{
    const char *categories = "";
    for (size_t row = 0; categories != NULL && row < table->header_rows; row++) {
        const char *heading = column->heading[row];
        const im_facets facets = im_facets_parse(heading);
        const bool stray_age = facets.age.kind != IM_AGE_NONE && !table->ages_across;
        if (facets.has_more || facets.is_total || stray_age) {
            categories = im_pool_format(&table->pool, "%sheading %zu%c%.200s%c", categories,
                                        row + 1, IM_NAME_END, heading, IM_CATEGORY_END);
        }
    }
    return categories;
}

/* "Total" is of whatever the headings beside it divide. */
static void settle_facets(im_table *table)
{
    im_sex_codes letters = 0;
    bool sexes_across = false;
    for (size_t i = 0; i < table->width; i++) {
        const im_facets *facets = &table->column[i].facets;
        if (table->column[i].role == IM_ROLE_VALUE) {
            letters |= im_sex_code_bit(facets->sex_letter);
            sexes_across = sexes_across || facets->sex < IM_SEXES || facets->sex_letter != '\0';
        }
    }
    for (size_t i = 0; i < table->width; i++) {
        im_facets *facets = &table->column[i].facets;
        if (facets->sex == IM_NO_SEX) {
            facets->sex = im_table_sex_of_code(table, facets->sex_letter, letters);
        }
        if (facets->sex == IM_NO_SEX && sexes_across) {
            facets->sex = IM_BOTH_SEXES;
        }
        if (!table->ages_across) {
            facets->age = (im_age){.kind = IM_AGE_NONE};
        } else if (facets->age.kind == IM_AGE_NONE && facets->is_total) {
            facets->age.kind = IM_AGE_TOTAL;
        }
    }
}

static bool has_symbol(const im_table *table, const char *symbol)
{
    for (size_t i = 0; i < table->width; i++) {
        if (strcmp(table->column[i].name, symbol) == 0) {
            return true;
        }
    }
    return false;
}

/* Beside survivors, an actuary's N(x) marks D(x), M(x) and a(x) as commutation functions and
 * annuities. Beside the deaths Dx alone, Ex is the exposure. */
static void settle_symbols(im_table *table)
{
    const bool life_table = im_table_has_name(table, "lx|qx|mx");
    const bool actuarial = im_table_has_name(table, "lx") && im_table_has_name(table, "nx");
    const bool central = !life_table && has_symbol(table, "Dx");
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        const im_words words = im_words_of(column->name);
        if (column->mapped || column->role != IM_ROLE_VALUE) {
            continue;
        }
        if (actuarial && im_words_are(&words, "dx|nx|ax|mx") && column->name[0] != 'm') {
            column->role = IM_ROLE_IGNORED;
        } else if (central && im_words_are(&words, "ex|px")) {
            column->facets.measure = IM_EXPOSURE;
        }
    }
}

/* A header in capitals writes both lx and Lx as LX. The survivors come first. */
static void drop_second_survivors(im_table *table)
{
    for (size_t i = 1; i + 2 < table->width; i++) {
        const im_table_column *first = &table->column[i];
        im_table_column *second = &table->column[i + 2];
        if (first->facets.measure == IM_SURVIVORS && second->facets.measure == IM_SURVIVORS &&
            first[-1].facets.measure != IM_UNWANTED && first[1].facets.measure == IM_UNWANTED &&
            first->facets.sex == second->facets.sex &&
            first->facets.period.year == second->facets.period.year && !second->mapped) {
            second->role = IM_ROLE_IGNORED;
        }
    }
}

void im_table_find_values(im_table *table)
{
    pick_values(table);
    settle_facets(table);
    settle_symbols(table);
    drop_second_survivors(table);
    const unsigned wanted = im_purpose_measures(table->request->purpose) | 1U << IM_UNSTATED;
    size_t age_column = table->of_role[IM_ROLE_AGE];
    table->of_role[IM_ROLE_VALUE] = IM_NO_COLUMN;
    table->dated = table->of_role[IM_ROLE_TIME] != IM_NO_COLUMN;
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        age_column = column->role == IM_ROLE_AGE ? i : age_column;
        if (column->role != IM_ROLE_VALUE) {
            continue;
        }
        if (!(wanted & 1U << column->facets.measure) ||
            (table->ages_across && column->facets.age.kind == IM_AGE_NONE)) {
            column->role = IM_ROLE_IGNORED;
        } else {
            column->age_column = age_column;
            column->categories = categories_of(table, column);
            table->of_role[IM_ROLE_VALUE] = i;
            table->dated = table->dated || column->facets.period.year != 0;
        }
    }
}
