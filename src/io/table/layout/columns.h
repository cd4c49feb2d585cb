/* The columns of one table: what heads each, what it holds, and so what it is for. */
#ifndef IM_IO_TABLE_LAYOUT_COLUMNS_H
#define IM_IO_TABLE_LAYOUT_COLUMNS_H

#include "io/table/layout/dataset.h"
#include "io/table/layout/frame.h"

#define IM_NO_COLUMN SIZE_MAX

/* Counts of cells, in a sample of the rows. */
typedef struct {
    size_t filled, numbers, marks;
    size_t ages, worded_ages; /* worded: not bare numbers */
    size_t rising_ages;       /* older than the one before */
    size_t falling_ages;
    size_t loose_ages; /* with those that have unknown words */
    size_t dates, days, decimal_years, spans;
    size_t like_dates; /* serial numbers of days, or text such as 1/7/10 */
    size_t months, sexes, measures;
    size_t totals;
    size_t changes; /* different from the one before */
    size_t bytes;
    im_sex_codes codes;
} im_profile;

typedef struct {
    const char *heading[IM_MOST_HEADER_ROWS]; /* top to bottom, spread over the columns spanned */
    const char *name;                         /* the lowest of those; may be "" */
    im_facets facets;                         /* of all of them */
    im_profile profile;
    im_role role;
    bool mapped;            /* the role was given by hand */
    size_t age_column;      /* of a column of values */
    const char *categories; /* from its headings */
} im_table_column;

typedef struct {
    im_pool pool;
    const im_sheet *sheet;
    im_frame frame;
    const im_request *request;
    size_t header_rows, width;
    im_table_column *column;
    size_t of_role[IM_ROLES]; /* the column that serves each role, or IM_NO_COLUMN */
    bool ages_across;
    bool dated; /* by a column, or by the headings of its values */
} im_table;

/* header.c: fills in the headings, names and facets. */
void im_table_read_header(im_table *table);
bool im_table_has_name(const im_table *table, const char *phrases);

/* As im_sex_of_code, but in the language of the header. */
int im_table_sex_of_code(const im_table *table, char code, im_sex_codes used);

/* profile.c */
void im_table_profile(im_table *table);

/* mapping.c: applies --columns, and sets bit i of `used` if the table has its i-th entry. */
void im_table_map_columns(im_table *table, uint64_t *used);
im_status im_mapping_check(const char *mapping, uint64_t used, const char *place, im_error *error);
bool im_mapping_has_numbers(const char *mapping);

/* roles.c: what one column is for, by itself; IM_ROLE_NONE for one of numbers. */
im_role im_column_role(const im_table *table, const im_table_column *column);
bool im_profile_is_numeric(const im_profile *profile);
bool im_profile_rises(const im_profile *profile); /* as ages do */
bool im_facets_head_values(const im_facets *facets);

/* keys.c: gives every column of labels its role, and each role its column. */
void im_table_find_labels(im_table *table);

/* values.c: picks the columns of values, and settles what their headings say. */
void im_table_find_values(im_table *table);

#endif
