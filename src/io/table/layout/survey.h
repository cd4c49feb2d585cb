/* What one row looks like, before anything is known of the columns. */
#ifndef IM_IO_TABLE_LAYOUT_SURVEY_H
#define IM_IO_TABLE_LAYOUT_SURVEY_H

#include "io/table/cells/sheet.h"

/* Counts of cells. */
typedef struct {
    size_t filled;
    size_t numbers, years; /* years are among the numbers */
    size_t marks;          /* of missing values */
    size_t names;          /* such as "Age" and "Year" */
    size_t ages;           /* in words, or as groups */
    bool has_male, has_female;
    size_t lead;        /* the first column that is filled */
    bool lead_is_label; /* and holds a number, an age, a date or a sex */
    bool lead_is_number;
    bool counts_ages;    /* the numbers run 0, 1, 2 or 0, 5, 10 */
    bool counts_columns; /* the cells run 1, 2, 3 or (1), (2), (3) */
} im_survey;

im_survey im_survey_row(const im_sheet *sheet, size_t row);

/* The name of a column of ages, sexes, dates or regions. */
bool im_is_key_name(const char *text);

/* A quick test that most rows of data pass, and no header does: a mark of a missing value, or
 * numbers that are neither years nor a run of ages. */
bool im_row_has_values(const im_sheet *sheet, size_t row);

#endif
