/* A column's name proposes a role and its cells confirm it; failing that, the cells decide. */
#include "io/table/layout/columns.h"

static bool mostly(size_t part, const im_profile *profile)
{
    return part > 0 && 2 * (part + profile->totals) >= profile->filled;
}

static bool is_numeric(const im_profile *profile)
{
    return 2 * (profile->numbers + profile->marks) > profile->filled;
}

static bool rises(const im_profile *profile)
{
    return profile->rising_ages > 4 * profile->falling_ages + 2;
}

static bool heads_values(const im_facets *facets)
{
    return facets->period.year != 0 || facets->sex != IM_NO_SEX || facets->sex_letter != '\0' ||
           im_age_has_bounds(facets->age) || facets->measure != IM_UNSTATED;
}

static bool is_named_date(const im_table_column *column)
{
    const im_words words = im_words_of(column->name);
    return im_words_have(&words, "date|datum|fecha");
}

static bool fits(im_role role, const im_table_column *column)
{
    const im_profile *profile = &column->profile;
    switch (role) {
    case IM_ROLE_AGE:
        return mostly(profile->loose_ages, profile) || !is_numeric(profile);
    case IM_ROLE_TIME:
        return mostly(profile->dates, profile) ||
               (mostly(profile->like_dates, profile) && is_named_date(column));
    case IM_ROLE_AGE_WIDTH:
    case IM_ROLE_AGE_END:
    case IM_ROLE_DAY:
        return mostly(profile->ages, profile);
    case IM_ROLE_MONTH:
    case IM_ROLE_QUARTER:
        return !mostly(profile->dates, profile);
    case IM_ROLE_SEX:
        return !is_numeric(profile) || (mostly(profile->ages, profile) && !rises(profile));
    default:
        return role != IM_ROLE_NONE;
    }
}

/* "n" is the width of the age group in a life table, and the count elsewhere. */
static bool is_count_named_n(const im_table *table, const im_table_column *column)
{
    const im_words words = im_words_of(column->name);
    return im_words_are(&words, "n") &&
           (column == &table->column[table->width - 1] ||
            column->profile.changes > 24 + column->profile.filled / 3 ||
            (im_purpose_counts(table->request->purpose) && column->name[0] == 'N'));
}

static im_role role_by_name(const im_table *table, const im_table_column *column)
{
    for (size_t row = table->header_rows; row-- > 0;) {
        const im_role role = im_role_of_name(column->heading[row]);
        if (fits(role, column) && !is_count_named_n(table, column)) {
            return role;
        }
        if (column->heading[row][0] != '\0' && is_numeric(&column->profile)) {
            break; /* "Sex" over "Male" does not make a column of sexes */
        }
    }
    return IM_ROLE_NONE;
}

/* "Age at last birthday", "Sex of child", "Reference date (as of 1 July)", "Country of residence"
 */
static im_role role_by_part_of_name(const im_table_column *column)
{
    const im_profile *profile = &column->profile;
    im_words words = im_words_of(column->name);
    im_words_take(&words, "x|data");
    const bool may_be_values = is_numeric(profile) && heads_values(&column->facets);
    const bool runs_like_ages = rises(profile) && column->facets.age.kind == IM_AGE_NONE &&
                                column->facets.measure != IM_UNWANTED;
    if (im_words_have(&words, IM_ROLE_NAMES[IM_ROLE_AGE]) && mostly(profile->loose_ages, profile) &&
        (!may_be_values || runs_like_ages)) {
        return IM_ROLE_AGE;
    }
    if (may_be_values) {
        return IM_ROLE_NONE;
    }
    if (im_words_have(&words, IM_ROLE_NAMES[IM_ROLE_SEX]) && profile->codes != 0 &&
        !rises(profile)) {
        return IM_ROLE_SEX;
    }
    if (im_words_have(&words, IM_PUBLICATION_WORDS) || im_words_have(&words, "update|modified")) {
        return mostly(profile->dates, profile) ? IM_ROLE_IGNORED : IM_ROLE_NONE;
    }
    return IM_ROLE_NONE;
}

static im_role role_by_cells(const im_table_column *column)
{
    const im_profile *profile = &column->profile;
    if (profile->worded_ages > 0 && mostly(profile->ages, profile) &&
        (profile->changes > 1 || profile->filled == 1)) {
        return IM_ROLE_AGE;
    }
    /* Garbled numbers under "Females" must be refused, not taken for labels. */
    const bool under_a_sex = column->facets.sex < IM_SEXES && !column->facets.has_more &&
                             profile->bytes > 2 * profile->filled;
    if (is_numeric(profile) || under_a_sex ||
        (profile->numbers > 0 && heads_values(&column->facets))) {
        return IM_ROLE_NONE;
    }
    const bool is_flag = profile->bytes == profile->filled && profile->changes == 1;
    return mostly(profile->sexes, profile) && !is_flag ? IM_ROLE_SEX
           : mostly(profile->months, profile)          ? IM_ROLE_MONTH
           : mostly(profile->measures, profile)        ? IM_ROLE_INDICATOR
                                                       : IM_ROLE_CATEGORY;
}

static im_role role_of(const im_table *table, const im_table_column *column)
{
    if (column->profile.filled == 0) {
        return heads_values(&column->facets) ? IM_ROLE_NONE : IM_ROLE_IGNORED;
    }
    im_role role = role_by_name(table, column);
    role = role != IM_ROLE_NONE ? role : role_by_part_of_name(column);
    const im_role by_cells = role_by_cells(column);
    /* In the corner, "Sex" may name the row of headings rather than the column. */
    const bool is_vague = role == IM_ROLE_INDICATOR || role == IM_ROLE_AREA || role == IM_ROLE_SEX;
    const bool is_plain = by_cells == IM_ROLE_SEX || by_cells == IM_ROLE_AGE;
    return role == IM_ROLE_NONE || (is_vague && is_plain) ? by_cells : role;
}

static bool any_has(const im_table *table, im_role role)
{
    for (size_t i = 0; i < table->width; i++) {
        if (table->column[i].role == role) {
            return true;
        }
    }
    return false;
}

static bool is_unclaimed(const im_table_column *column)
{
    return !column->mapped && (column->role == IM_ROLE_NONE || column->role == IM_ROLE_CATEGORY);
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
    for (size_t i = 0; i + 1 < table->width; i++) {
        im_table_column *column = &table->column[i];
        const im_profile *profile = &column->profile;
        if (is_unclaimed(column) && 5 * profile->loose_ages > 4 * profile->filled &&
            rises(profile) &&
            (table->request->purpose != IM_FOR_BIRTHS || !heads_values(&column->facets)) &&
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
    for (size_t i = 0; i + 1 < table->width; i++) {
        im_table_column *column = &table->column[i];
        const im_profile *profile = &column->profile;
        const bool packed = is_numeric(profile) && profile->days > 0; /* as likely to be codes */
        if (is_unclaimed(column) && 5 * profile->dates > 4 * profile->filled && !packed &&
            im_role_of_name(column->name) != IM_ROLE_CATEGORY &&
            !(is_numeric(profile) && heads_values(&column->facets))) {
            column->role = IM_ROLE_TIME;
            return;
        }
    }
}

/* Which of several columns serves a role best. */
static double merit(const im_table *table, const im_table_column *column)
{
    const im_profile *profile = &column->profile;
    const double filled = (double)profile->filled + 1;
    const double bonus = column->mapped ? 100 : 0;
    if (column->role == IM_ROLE_TIME) {
        const bool stock = table->request->purpose == IM_FOR_POPULATION;
        return bonus + (profile->days > 0            ? 3
                        : profile->decimal_years > 0 ? (stock ? 2 : -1)
                        : profile->spans > 0         ? 1
                                                     : 0);
    }
    if (column->role == IM_ROLE_AGE) {
        const bool named = im_role_of_name(column->name) == IM_ROLE_AGE;
        return bonus + named + 2.0 * (double)profile->loose_ages / filled +
               (profile->worded_ages > 0 ? 1.1 : 0);
    }
    if (column->role == IM_ROLE_REGION) { /* the name of the smallest unit, rather than its code */
        return bonus + (profile->numbers == 0) + (double)profile->changes / filled / 2 +
               (double)profile->bytes / filled * 1e-6;
    }
    return bonus + (double)profile->sexes / filled;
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
        column->role = column->mapped ? column->role : role_of(table, column);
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
