/* A run of numbers that someone else owns. An empty one stands for anything that is missing, so
 * the code that builds a figure need not test each of its parts. */
#ifndef IM_REPORT_VALUES_H
#define IM_REPORT_VALUES_H

#include "core/pool.h"

#include <math.h>

typedef struct {
    size_t count;
    const double *at;
} im_values;

/* NaN past the end. */
static inline double im_value(im_values values, size_t index)
{
    return index < values.count ? values.at[index] : NAN;
}

/* Empty if `at` is NULL, as after a failed allocation. */
static inline im_values im_values_of(const double *at, size_t count)
{
    return (im_values){at != NULL ? count : 0, at};
}

static inline im_values im_values_pair(im_pool *pool, double first, double second)
{
    return im_values_of(im_pool_copy(pool, (const double[]){first, second}, 2, sizeof first), 2);
}

/* Whether each value is finite, and above the one before. */
static inline bool im_values_rise(im_values values)
{
    for (size_t i = 0; i < values.count; i++) {
        if (!isfinite(values.at[i]) || (i > 0 && values.at[i] <= values.at[i - 1])) {
            return false;
        }
    }
    return true;
}

/* Widens a range, which starts as two NaN, to hold those of the values that lie in [least, most].
 */
static inline void im_values_widen(double range[2], im_values values, double least, double most)
{
    for (size_t i = 0; i < values.count; i++) {
        if (values.at[i] >= least && values.at[i] <= most) {
            range[0] = fmin(range[0], values.at[i]);
            range[1] = fmax(range[1], values.at[i]);
        }
    }
}

/* factor * value + shift, for each value. */
static inline im_values im_values_scaled(im_pool *pool, im_values values, double factor,
                                         double shift)
{
    double *scaled = im_pool_doubles(pool, values.count);
    for (size_t i = 0; scaled != NULL && i < values.count; i++) {
        scaled[i] = factor * values.at[i] + shift;
    }
    return im_values_of(scaled, values.count);
}

#endif
