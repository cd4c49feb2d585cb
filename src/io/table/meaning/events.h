/* Births, deaths and migration between the censuses. */
#ifndef IM_IO_TABLE_MEANING_EVENTS_H
#define IM_IO_TABLE_MEANING_EVENTS_H

#include "core/census.h"
#include "io/table/meaning/index.h"

/* Fills whichever of them the query's dataset was read for, for the sexes that the census has.
 * A period that lies partly outside the interval counts in proportion. */
im_status im_events_fill(const im_query *query, im_span region, im_census *census);

#endif
