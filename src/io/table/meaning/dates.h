/* The dates of a region's censuses, and which two of them the options mean. */
#ifndef IM_IO_TABLE_MEANING_DATES_H
#define IM_IO_TABLE_MEANING_DATES_H

#include "core/counts.h"
#include "io/table/meaning/index.h"

typedef struct {
    im_span span;
    im_period period;
    bool assumed; /* nothing gave more than the year */
} im_census_date;

/* Ascending; only those with numbers. */
typedef struct {
    size_t count;
    im_census_date *date;
} im_census_dates;

/* Reads the value of an option such as --from. */
im_status im_date_option(const char *name, const char *text, im_period *period, im_error *error);

/* Dates the counts that have no date: from the name of their file, or else with --from and --to
 * in the order of the files or columns. Call it before the dataset is sorted. */
im_status im_dates_supply(im_dataset *dataset, im_error *error);

/* False if memory runs out. */
bool im_dates_list(im_span region, im_pool *pool, im_census_dates *dates);

im_status im_dates_choose(const im_query *query, const im_census_dates *dates,
                          im_census_date chosen[IM_DATES]);

/* Keeps the dates from --from to --to, which need not be those of censuses. None may be left. */
im_status im_dates_narrow(const im_query *query, im_census_dates *dates);

/* The same, but it is an error if fewer than two are left. */
im_status im_dates_choose_series(const im_query *query, im_census_dates *dates);

#endif
