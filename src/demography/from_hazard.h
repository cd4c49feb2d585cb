/* The life table of a hazard. */
#ifndef IM_DEMOGRAPHY_FROM_HAZARD_H
#define IM_DEMOGRAPHY_FROM_HAZARD_H

#include "core/grid.h"
#include "core/life_table.h"
#include "core/notes.h"

/* By single years, from the finite values of the cumulative hazard L; where L falls, from the
 * nearest curve that does not. ax comes from the survival curve itself. The table has no rows if
 * most of L is unknown, and no ex if L stops while many are alive. Nobody outlives `limit`. */
im_status im_life_table_from_cumulative(im_grid grid, double limit, const double *cumulative,
                                        int sex, im_pool *pool, im_life_table *table,
                                        im_error *error);

/* From the rise of L in each year of age up to IM_LAST_AGE (closure.h), NaN where it is unknown.
 * Takes the first run of known years from `first` on, and extends it in place to the last age. */
im_status im_life_table_from_yearly(double *hazard, size_t first, int sex, im_pool *pool,
                                    im_life_table *table, im_notes *notes, im_error *error);

#endif
