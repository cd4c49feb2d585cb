/* All of a region's censuses, as successive intervals. */
#ifndef IM_IO_TABLE_MEANING_SERIES_H
#define IM_IO_TABLE_MEANING_SERIES_H

#include "core/census.h"
#include "io/table/meaning/dates.h"

/* Fills the series of a census that has its name already, from two or more dates. Where some lack a
 * sex, either they or that sex are left out, whichever loses fewer counts. */
im_status im_series_fill(const im_query *query, const im_census_dates *dates, im_census *census);

#endif
