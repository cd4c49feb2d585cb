/* Counts against the totals and subtotals that a table gives with them. */
#ifndef IM_IO_TABLE_MEANING_TOTALS_H
#define IM_IO_TABLE_MEANING_TOTALS_H

#include "core/bins.h"
#include "io/table/meaning/tiling.h"

/* Adds those of unknown age to the chosen groups, and warns of any sum that does not hold. */
void im_totals_settle(const im_query *query, const im_slice *slice, const im_tiling *tiles,
                      im_bins *groups);

/* Whether two amounts differ by more than the rounding of so many parts would explain. */
bool im_amounts_differ(double a, double b, size_t parts);

#endif
