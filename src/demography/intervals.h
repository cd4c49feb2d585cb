/* 95% intervals in a life table, by the delta method. */
#ifndef IM_DEMOGRAPHY_INTERVALS_H
#define IM_DEMOGRAPHY_INTERVALS_H

#include "core/life_table.h"
#include "core/pool.h"

/* How a single-year table depends on `size` parameters with a known covariance. Each matrix has a
 * row for each age and size + 1 columns: the derivatives, and then the change that leads to the
 * table about which the intervals are to lie. */
typedef struct {
    size_t size;
    const double *covariance;
    double *rise; /* of the cumulative hazard over the year */
    /* Of the time lived in the year by one who starts it, with the sign changed. If this is NULL,
     * deaths are at mid-year, and the rise stands for mx. */
    double *lost;
} im_table_slopes;

/* Adds the interval columns to a complete table. Both intervals are symmetric on the log scale, so
 * they stay positive; and they are stretched, if need be, to hold the table's own values. */
im_status im_life_table_add_intervals(im_life_table *table, const im_table_slopes *slopes,
                                      im_pool *pool, im_error *error);

#endif
