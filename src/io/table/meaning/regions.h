/* Which region a name means. */
#ifndef IM_IO_TABLE_MEANING_REGIONS_H
#define IM_IO_TABLE_MEANING_REGIONS_H

#include "io/table/meaning/index.h"

/* Sorts the dataset, after joining regions that are one: those of one name that never give the
 * same year and sex, as when a code changes; and a table that names none to the only one named. */
im_status im_regions_settle(im_dataset *dataset, im_error *error);

/* The query's region. A file that goes with the census may have another name for its only one. */
im_status im_region_find(const im_query *query, uint32_t *region);

/* From the region's column, or --region, or the titles; NULL if nothing names it. */
const char *im_region_name(const im_dataset *dataset, uint32_t region, im_pool *pool);

#endif
