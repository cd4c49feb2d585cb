/* Births, deaths and migration between the censuses. */
#ifndef IM_IO_TABLE_MEANING_EVENTS_H
#define IM_IO_TABLE_MEANING_EVENTS_H

#include "core/counts.h"
#include "io/table/meaning/periods.h"

/* The births, deaths or migration of each sex. */
im_bins *im_events_of(im_counts *counts, im_purpose purpose);

/* Fills whichever of them the query's dataset was read for, for the sexes that the counts have,
 * from the periods within their interval. One that lies partly outside counts in proportion. */
im_status im_events_take(const im_query *query, const im_periods *periods, im_pool *pool,
                         im_counts *counts);

#endif
