#include "study/slopes.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>

static void find_longest_run(im_ladder *ladder, bool falls)
{
    size_t longest = 0;
    for (size_t first = 0, i = 0, usable = 0; i < ladder->count; i++) {
        if (!ladder->solved[ladder->sorted[i]]) {
            first = i + 1;
            usable = 0;
            continue;
        }
        usable += ladder->value[ladder->sorted[i]] > 0.0;
        if (usable >= 2 && (usable > longest || (falls && usable == longest))) {
            longest = usable;
            ladder->first = first;
            ladder->end = i + 1;
        }
    }
}

bool im_ladder_init(im_ladder *ladder, size_t count, const double *value, const bool *solved,
                    im_pool *pool)
{
    *ladder = (im_ladder){count,
                          value,
                          solved,
                          im_pool_alloc(pool, count, sizeof(size_t)),
                          .x = im_pool_doubles(pool, count),
                          .y = im_pool_doubles(pool, count)};
    if (pool->failed) {
        return false;
    }
    const bool falls = value[count - 1] < value[0];
    for (size_t i = 0; i < count; i++) { /* words go to the end */
        ladder->x[i] = isnan(value[i]) ? INFINITY : falls ? -value[i] : value[i];
    }
    gsl_sort_index(ladder->sorted, ladder->x, 1, count);
    find_longest_run(ladder, falls);
    return true;
}

/* Over the places from `first` to below `end` of the sorted cases. */
static double fit(const im_ladder *ladder, size_t first, size_t end, const double *errors,
                  size_t stride)
{
    size_t count = 0;
    for (size_t place = first; place < end; place++) {
        const size_t i = ladder->sorted[place];
        ladder->x[count] = log(ladder->value[i]);
        ladder->y[count] = log(errors[i * stride]);
        count += ladder->solved[i] && isfinite(ladder->x[count] + ladder->y[count]);
    }
    double slope = NAN;
    double unused[5];
    if (count >= 2 && ladder->x[0] != ladder->x[count - 1]) {
        gsl_fit_linear(ladder->x, 1, ladder->y, 1, count, &unused[0], &slope, &unused[1],
                       &unused[2], &unused[3], &unused[4]);
    }
    return slope;
}

double im_ladder_slope(const im_ladder *ladder, const double *errors, size_t stride)
{
    return fit(ladder, ladder->first, ladder->end, errors, stride);
}

void im_ladder_orders(const im_ladder *ladder, const double *errors, size_t stride, double *orders)
{
    for (size_t place = 0; place < ladder->count; place++) {
        orders[ladder->sorted[place] * stride] =
            place > 0 ? fit(ladder, place - 1, place + 1, errors, stride) : NAN;
    }
}
