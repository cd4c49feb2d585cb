/* Amounts over intervals: people by age group, or births by period. */
#ifndef IM_CORE_BINS_H
#define IM_CORE_BINS_H

#include <stdbool.h>
#include <stddef.h>

/* The interval is [lower, upper): "5-9" is [5, 10). An open group has upper = INFINITY. */
typedef struct {
    double lower, upper, value;
} im_bin;

/* Ascending and without overlap. No bins at all means "not given". */
typedef struct {
    size_t count;
    im_bin *bin;
    double unknown; /* the amount whose age was not stated */
} im_bins;

/* Includes the unknown amount. */
double im_bins_total(const im_bins *bins);

/* The amount in [lower, upper), taking each bin as evenly filled. NaN unless the bins cover that
 * range, and NaN if the range cuts an open group. */
double im_bins_between(const im_bins *bins, double lower, double upper);

/* The same, with those of unknown age shared out in proportion. */
double im_bins_prorated(const im_bins *bins, double lower, double upper);

/* Where the closed bins end: the open age, if there is an open group. */
double im_bins_closed_end(const im_bins *bins);

#endif
