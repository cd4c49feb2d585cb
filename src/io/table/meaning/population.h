/* The two censuses. */
#ifndef IM_IO_TABLE_MEANING_POPULATION_H
#define IM_IO_TABLE_MEANING_POPULATION_H

#include "core/census.h"
#include "io/table/meaning/dates.h"

/* Makes it a census of counts, with the region's name. */
void im_population_name(const im_query *query, uint32_t region, im_census *census);

/* Fills the dates and the populations, from the pool. `left_out` is a sex, or IM_UNSET. */
im_status im_population_take(const im_query *query, const im_census_date dates[IM_DATES],
                             int left_out, im_pool *pool, im_counts *counts);

#endif
