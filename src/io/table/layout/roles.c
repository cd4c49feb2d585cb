/* A column's name proposes a role and its cells confirm it; failing that, the cells decide. */
#include "io/table/layout/columns.h"

static bool mostly(size_t part, const im_profile *profile)
{
    return part > 0 && 2 * (part + profile->totals) >= profile->filled;
}

bool im_profile_is_numeric(const im_profile *profile)
{
    return 2 * (profile->numbers + profile->marks) > profile->filled;
}

bool im_profile_rises(const im_profile *profile)
{
    return profile->rising_ages > 4 * profile->falling_ages + 2;
}

bool im_facets_head_values(const im_facets *facets)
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
        return mostly(profile->loose_ages, profile) || !im_profile_is_numeric(profile);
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
        return !im_profile_is_numeric(profile) ||
               (mostly(profile->ages, profile) && !im_profile_rises(profile));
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
        if (column->heading[row][0] != '\0' && im_profile_is_numeric(&column->profile)) {
            break; /* "Sex" over "Male" does not make a column of sexes */
        }
    }
    return IM_ROLE_NONE;
}

/* "Age at last birthday", "Sex of child", "Date of last update" */
static im_role role_by_part_of_name(const im_table_column *column)
{
    const im_profile *profile = &column->profile;
    im_words words = im_words_of(column->name);
    im_words_take(&words, "x|data");
    const bool may_be_values =
        im_profile_is_numeric(profile) && im_facets_head_values(&column->facets);
    const bool runs_like_ages = im_profile_rises(profile) &&
                                column->facets.age.kind == IM_AGE_NONE &&
                                column->facets.measure != IM_UNWANTED;
    if (im_words_have(&words, IM_ROLE_NAMES[IM_ROLE_AGE]) && mostly(profile->loose_ages, profile) &&
        (!may_be_values || runs_like_ages)) {
        return IM_ROLE_AGE;
    }
    if (may_be_values) {
        return IM_ROLE_NONE;
    }
    if (im_words_have(&words, IM_ROLE_NAMES[IM_ROLE_SEX]) && profile->codes != 0 &&
        !im_profile_rises(profile)) {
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
    if (im_profile_is_numeric(profile) || under_a_sex ||
        (profile->numbers > 0 && im_facets_head_values(&column->facets))) {
        return IM_ROLE_NONE;
    }
    const bool is_flag = profile->bytes == profile->filled && profile->changes == 1;
    return mostly(profile->sexes, profile) && !is_flag ? IM_ROLE_SEX
           : mostly(profile->months, profile)          ? IM_ROLE_MONTH
           : mostly(profile->measures, profile)        ? IM_ROLE_INDICATOR
                                                       : IM_ROLE_CATEGORY;
}

im_role im_column_role(const im_table *table, const im_table_column *column)
{
    if (column->profile.filled == 0) {
        return im_facets_head_values(&column->facets) ? IM_ROLE_NONE : IM_ROLE_IGNORED;
    }
    im_role role = role_by_name(table, column);
    role = role != IM_ROLE_NONE ? role : role_by_part_of_name(column);
    const im_role by_cells = role_by_cells(column);
    /* In the corner, "Sex" may name the row of headings rather than the column. */
    const bool is_vague = role == IM_ROLE_INDICATOR || role == IM_ROLE_AREA || role == IM_ROLE_SEX;
    const bool is_plain = by_cells == IM_ROLE_SEX || by_cells == IM_ROLE_AGE;
    return role == IM_ROLE_NONE || (is_vague && is_plain) ? by_cells : role;
}
