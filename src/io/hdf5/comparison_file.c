#include "io/hdf5/comparison_file.h"

#include "io/hdf5/stacked.h"

#include <math.h>
#include <stdio.h>

enum { LONGEST_NAME = 64, MOST_ROWS = 20000 };

/* Returns whether any of the rows has a value. */
static bool check_column(im_h5_reader *reader, const char *name, im_column column,
                         const double *values, size_t first, size_t end)
{
    bool any = false;
    for (size_t i = first; i < end; i++) {
        const bool misplaced =
            column == IM_AGE && !(values[i] > (i > first ? values[i - 1] : -1.0));
        if (misplaced || values[i] < 0.0 || isinf(values[i]) ||
            (column == IM_QX && values[i] > 1.0)) {
            im_h5_fail(reader, name, "the value at [%zu] is impossible (%g)", i, values[i]);
        }
        any = any || !isnan(values[i]);
    }
    return any;
}

/* `intervals` is 0 for the one table of a census that is no series. */
static void read_tables(im_h5_reader *reader, int sex, size_t intervals,
                        im_life_table (*tables)[IM_SEXES])
{
    char group[LONGEST_NAME];
    char name[2 * LONGEST_NAME];
    snprintf(group, sizeof group, "%scomparison/%s", intervals > 0 ? "series/" : "",
             im_sex_name(sex));
    snprintf(name, sizeof name, "%s/age", group);
    if (!im_h5_has(reader, name)) {
        return;
    }
    const size_t count = intervals > 0 ? intervals : 1;
    const im_layout found = im_h5_shape(reader, name);
    const size_t rows = im_layout_length(&found);
    if (rows > MOST_ROWS * count) {
        im_h5_fail(reader, name, "has more than the limit of %d rows", MOST_ROWS);
    }
    const size_t *start = im_stacked_read(reader, group, rows, intervals);
    for (im_column c = IM_AGE; start != NULL && c <= IM_EX; c++) {
        snprintf(name, sizeof name, "%s/%s", group, im_column_name(c));
        double *values = im_h5_has(reader, name)
                             ? im_h5_numbers(reader, name, im_vector(rows, NULL, NULL))
                             : NULL;
        for (size_t k = 0; values != NULL && k < count; k++) {
            const bool any = check_column(reader, name, c, values, start[k], start[k + 1]);
            tables[k][sex].rows = start[k + 1] - start[k];
            tables[k][sex].column[c] = any || intervals == 0 ? values + start[k] : NULL;
        }
    }
}

void im_comparison_read(im_h5_reader *reader, im_census *census)
{
    const size_t intervals = census->series.intervals;
    if (intervals > 0 && im_h5_has(reader, "series/comparison")) {
        census->series_comparison =
            im_pool_alloc(reader->pool, intervals, sizeof *census->series_comparison);
    }
    im_life_table(*tables)[IM_SEXES] =
        intervals > 0 ? census->series_comparison : &census->comparison;
    for (int sex = 0; tables != NULL && sex < IM_SEXES; sex++) {
        read_tables(reader, sex, intervals, tables);
    }
}

/* A column that only some of the intervals have is NaN in the others. */
static void record_stacked(const im_census *census, int sex, im_record *record)
{
    im_life_table stacked = {0};
    for (size_t k = 0; k < census->series.intervals; k++) {
        stacked.rows += census->series_comparison[k][sex].rows;
    }
    double *interval = stacked.rows > 0
                           ? im_record_reserve(record, im_vector(stacked.rows, NULL, "1"),
                                               "series/comparison/%s/interval", im_sex_name(sex))
                           : NULL;
    for (size_t k = 0, start = 0; interval != NULL && k < census->series.intervals; k++) {
        const im_life_table *table = &census->series_comparison[k][sex];
        for (im_column c = IM_AGE; c <= IM_EX; c++) {
            if (table->column[c] != NULL && stacked.column[c] == NULL) {
                stacked.column[c] = im_pool_filled(&record->pool, stacked.rows, NAN);
            }
            for (size_t i = 0;
                 table->column[c] != NULL && stacked.column[c] != NULL && i < table->rows; i++) {
                stacked.column[c][start + i] = table->column[c][i];
                interval[start + i] = (double)k;
            }
        }
        start += table->rows;
    }
    im_record_life_table(record, "series/comparison", sex, &stacked);
}

void im_comparison_record(const im_census *census, im_record *record)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (census->series_comparison != NULL) {
            record_stacked(census, sex, record);
        } else {
            im_record_life_table(record, "comparison", sex, &census->comparison[sex]);
        }
    }
}
