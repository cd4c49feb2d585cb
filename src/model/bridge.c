#include "model/bridge.h"

#include "numerics/lagrange.h"

#include <math.h>
#include <stdbool.h>

enum { EACH_SIDE = 3, WIDEST_GAP = 256 };

typedef struct {
    const double *census;
    size_t interval;
    size_t limit; /* the age from which the census is empty */
    double *cumulative;
} strips;

/* Whether counted cohorts lead from age 0 to an age. */
static bool is_known(const strips *all, size_t age)
{
    while (age >= all->interval && all->census[age] > 0.0) {
        age -= all->interval;
    }
    return age == 0 || (age < all->interval && all->census[age] > 0.0);
}

/* By the polynomial through the nearest known values. NaN unless there are some on both sides. */
static double interpolated(const strips *all, size_t age)
{
    double places[2 * EACH_SIDE];
    double values[2 * EACH_SIDE];
    size_t count = 0;
    for (int side = 0; side < 2; side++) {
        const size_t before = count;
        for (size_t away = 1; away < WIDEST_GAP && count < before + EACH_SIDE; away++) {
            const size_t at = side == 0 ? age - away : age + away; /* below 0 it wraps round */
            if (at < all->limit && is_known(all, at)) {
                places[count] = (double)at;
                values[count++] = all->cumulative[at];
            }
        }
        if (count == before) {
            return NAN;
        }
    }
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        sum += im_lagrange_weight(places, count, i, (double)age) * values[i];
    }
    return sum;
}

void im_bridge_empty_cohorts(const double *census, size_t ages, size_t interval, double *cumulative)
{
    strips all = {census, interval, ages, cumulative};
    while (all.limit > 0 && !(census[all.limit - 1] > 0.0)) {
        all.limit--;
    }
    for (size_t age = 1; age < all.limit; age++) {
        if (census[age] > 0.0) {
            continue;
        }
        /* The shift is read in mid-life if it can be, where the hazard bends least. */
        size_t at = age;
        while (at + interval < all.limit / 2 && census[at + interval] > 0.0) {
            at += interval;
        }
        const double shift = interpolated(&all, at) - cumulative[at];
        for (size_t older = age; older < ages && isfinite(shift); older += interval) {
            cumulative[older] += shift;
        }
    }
}
