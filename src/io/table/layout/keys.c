/* Which columns give the ages, dates, sexes and regions, when none is named so, or several are. */
#include "io/table/layout/columns.h"

static bool any_has(const im_table *table, im_role role)
{
    for (size_t i = 0; i < table->width; i++) {
        if (table->column[i].role == role) {
            return true;
        }
    }
    return false;
}

/* Numbers in the last column are values, whatever they look like. */
static bool is_unclaimed(const im_table *table, size_t index)
{
    const im_table_column *column = &table->column[index];
    return !column->mapped && (column->role == IM_ROLE_CATEGORY ||
                               (column->role == IM_ROLE_NONE && index + 1 < table->width));
}

static size_t count_age_headings(const im_table *table)
{
    size_t count = 0;
    for (size_t i = 0; i < table->width; i++) {
        const im_table_column *column = &table->column[i];
        count += (column->role == IM_ROLE_NONE || column->role == IM_ROLE_VALUE) &&
                 im_age_has_bounds(column->facets.age);
    }
    return count;
}

/* Under a name that is not known, ages give themselves away by rising. */
static void find_unnamed_ages(im_table *table)
{
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        const im_profile *profile = &column->profile;
        if (is_unclaimed(table, i) && 5 * profile->loose_ages > 4 * profile->filled &&
            im_profile_rises(profile) &&
            (table->request->purpose != IM_FOR_BIRTHS || !im_facets_head_values(&column->facets)) &&
            !(i == 0 && table->frame.shift > 0 && table->sheet->delimiter != ' ')) {
            column->role = IM_ROLE_AGE;
            return;
        }
    }
}

static void find_unnamed_dates(im_table *table)
{
    for (size_t i = 0; i < table->width; i++) {
        if (table->column[i].role == IM_ROLE_NONE && table->column[i].facets.period.year != 0) {
            return;
        }
    }
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        const im_profile *profile = &column->profile;
        const bool packed =
            im_profile_is_numeric(profile) && profile->days > 0; /* as likely to be codes */
        if (is_unclaimed(table, i) && 5 * profile->dates > 4 * profile->filled && !packed &&
            im_role_of_name(column->name) != IM_ROLE_CATEGORY &&
            !(im_profile_is_numeric(profile) && im_facets_head_values(&column->facets))) {
            column->role = IM_ROLE_TIME;
            return;
        }
    }
}

/* Dates that vary, and then the most precise. Events belong to a period, not to its middle. */
static double merit_of_dates(const im_profile *profile, im_purpose purpose)
{
    const double variety = profile->changes > 1 ? 10 : 0;
    if (profile->days > 0) {
        return variety + 3;
    }
    if (profile->decimal_years > 0) {
        return variety + (purpose == IM_FOR_POPULATION ? 2 : -1);
    }
    return variety + (profile->spans > 0);
}

/* How well a column serves its role, beside others that have the same. */
static double merit(const im_table *table, const im_table_column *column)
{
    const im_profile *profile = &column->profile;
    const double cells = (double)profile->filled + 1;
    if (column->mapped) {
        return 100;
    }
    switch (column->role) {
    case IM_ROLE_TIME:
        return merit_of_dates(profile, table->request->purpose);
    case IM_ROLE_AGE: /* labels that can be read, then in words, then under the plain name */
        return 2 * (double)profile->loose_ages / cells + (profile->worded_ages > 0 ? 1.1 : 0) +
               (im_role_of_name(column->name) == IM_ROLE_AGE);
    case IM_ROLE_REGION: /* not a number, then of the smallest unit, then the longest */
        return (profile->numbers == 0) + (double)profile->changes / cells / 2 +
               1e-6 * (double)profile->bytes / cells;
    default:
        return (double)profile->sexes / cells;
    }
}

/* Printed tables set their ages in several panels, side by side. */
static bool starts_panel(const im_table *table, size_t index, size_t best)
{
    return table->column[index].role == IM_ROLE_AGE && (index > best + 1 || best > index + 1) &&
           strcmp(table->column[index].name, table->column[best].name) == 0;
}

static void choose_column(im_table *table, im_role role)
{
    size_t best = IM_NO_COLUMN;
    for (size_t i = 0; i < table->width; i++) {
        const im_table_column *column = &table->column[i];
        if (column->role == role &&
            (best == IM_NO_COLUMN || merit(table, column) > merit(table, &table->column[best]))) {
            best = i;
        }
    }
    table->of_role[role] = best;
    for (size_t i = 0; role < IM_ROLE_REGION && i < table->width; i++) {
        im_table_column *column = &table->column[i];
        if (column->role == role && i != best && !starts_panel(table, i, best)) {
            const bool repeats_best = column->profile.numbers > 0 || role != IM_ROLE_SEX;
            column->role = repeats_best ? IM_ROLE_IGNORED : IM_ROLE_CATEGORY;
        }
    }
}

void im_table_find_labels(im_table *table)
{
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        column->role = column->mapped ? column->role : im_column_role(table, column);
    }
    table->ages_across = !any_has(table, IM_ROLE_AGE) && count_age_headings(table) >= 3;
    if (!any_has(table, IM_ROLE_AGE) && !table->ages_across) {
        find_unnamed_ages(table);
    }
    if (!any_has(table, IM_ROLE_TIME)) {
        find_unnamed_dates(table);
    }
    const bool has_regions = any_has(table, IM_ROLE_REGION);
    for (size_t i = 0; i < table->width; i++) {
        im_table_column *column = &table->column[i];
        if (column->role == IM_ROLE_AREA) {
            const im_words words = im_words_of(column->name);
            const bool is_region =
                has_regions ? im_words_have(&words, "name|code") : column->profile.totals == 0;
            column->role = is_region ? IM_ROLE_REGION : IM_ROLE_CATEGORY;
        }
    }
    for (im_role role = IM_ROLE_AGE; role < IM_ROLES; role++) {
        choose_column(table, role);
    }
}
