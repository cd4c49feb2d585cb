/* 95% intervals in a life table, by the delta method. */
#ifndef IM_DEMOGRAPHY_INTERVALS_H
#define IM_DEMOGRAPHY_INTERVALS_H

#include "core/life_table.h"
#include "core/pool.h"

/* Adds the interval columns to a complete single-year table whose rates depend on `size` parameters
 * with a known covariance. `slopes` is rows x size: the derivatives of mx. Both intervals are
 * symmetric on the log scale, so they stay positive. They are centred on the rates plus `shifts`,
 * which may be NULL, and always hold the table's own values. */
im_status im_life_table_add_intervals(im_life_table *table, const double *shifts,
                                      const double *slopes, const double *covariance, size_t size,
                                      im_pool *pool, im_error *error);

#endif
