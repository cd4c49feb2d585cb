/* A table of events or of rates, shared out among the intervals of a series. */
#ifndef IM_IO_TABLE_MEANING_SERIES_EXTRAS_H
#define IM_IO_TABLE_MEANING_SERIES_EXTRAS_H

#include "core/census.h"
#include "io/table/meaning/index.h"

/* Gives each interval its part of whatever the query's dataset was read for, and none to one that
 * the table does not cover. It is an error if it covers none, or has no dates. */
im_status im_series_share_out(const im_query *query, im_span region, im_census *census);

#endif
