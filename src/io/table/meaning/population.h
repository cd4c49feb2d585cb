/* The two censuses. */
#ifndef IM_IO_TABLE_MEANING_POPULATION_H
#define IM_IO_TABLE_MEANING_POPULATION_H

#include "core/census.h"
#include "io/table/meaning/dates.h"

im_status im_population_fill(const im_query *query, uint32_t region,
                             const im_census_date dates[IM_DATES], im_census *census);

#endif
