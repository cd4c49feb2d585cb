#include "model/between.h"

#include "numerics/lagrange.h"

#include <math.h>

/* The divided difference of some values one step apart. */
static double difference(const double *values, size_t count)
{
    static const double WEIGHTS[IM_STENCIL][IM_STENCIL] = {
        {1.0},
        {-1.0, 1.0},
        {1.0 / 2, -1.0, 1.0 / 2},
        {-1.0 / 6, 1.0 / 2, -1.0 / 2, 1.0 / 6},
        {1.0 / 24, -1.0 / 6, 1.0 / 4, -1.0 / 6, 1.0 / 24}};
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        sum += WEIGHTS[count - 1][i] * values[i];
    }
    return sum;
}

im_interpolated im_interpolate_evenly(const double *values, size_t count, double place)
{
    const size_t nodes = count < IM_STENCIL ? count : IM_STENCIL;
    const size_t below = place > 0.0 ? (size_t)place : 0;
    const size_t highest = below < count - nodes ? below : count - nodes;
    size_t first = highest;
    double least = fabs(difference(values + first, nodes));
    for (size_t from = highest; from-- > 0 && from + nodes > below + 1;) {
        const double roughness = fabs(difference(values + from, nodes));
        first = roughness < least ? from : first;
        least = fmin(least, roughness);
    }
    im_interpolated result = {0}; /* Newton's form */
    double product = 1.0;
    for (size_t i = 0; i < nodes; i++) {
        const double term = product * difference(values + first, i + 1);
        result = (im_interpolated){result.value + term, fabs(term)};
        product *= place - (double)(first + i);
    }
    return result;
}

double im_cumulative_at(const double *cumulative, size_t ages, double place)
{
    size_t finite = ages;
    while (finite > 1 && isinf(cumulative[finite - 1])) {
        finite--;
    }
    const double beyond = place - (double)(finite - 1);
    if (beyond <= 1e-9) {
        return im_interpolate_evenly(cumulative, finite, fmax(0.0, place)).value;
    }
    /* Towards a pole, survival falls in a straight line. */
    return finite < ages && beyond < 1.0 ? cumulative[finite - 1] - log1p(-beyond) : INFINITY;
}

/* The gap is from `first` to just below `end`. */
static void bridge(const double *census, size_t ages, size_t interval, size_t first, size_t end,
                   double *cumulative)
{
    const size_t beside[] = {first - 2, first - 1, end, end + 1}; /* below 0 it wraps round */
    double places[4];
    double values[4];
    size_t count = 0;
    for (size_t i = 0; i < 4; i++) {
        if (beside[i] < ages && census[beside[i]] > 0.0 && isfinite(cumulative[beside[i]])) {
            places[count] = (double)beside[i];
            values[count++] = cumulative[beside[i]];
        }
    }
    for (size_t age = first; count >= 2 && age < end && isfinite(cumulative[age]); age++) {
        double shift = -cumulative[age];
        for (size_t i = 0; i < count; i++) {
            shift += im_lagrange_weight(places, count, i, (double)age) * values[i];
        }
        for (size_t older = age; older < ages; older += interval) {
            cumulative[older] += shift;
        }
    }
}

void im_bridge_empty_cohorts(const double *census, size_t ages, size_t interval, double *cumulative)
{
    size_t first = 0; /* the age above the last cohort that has people; 0 until there is one */
    for (size_t age = 0; age < ages; age++) {
        if (census[age] > 0.0) {
            if (first > 0 && first < age && age - first < interval) {
                bridge(census, ages, interval, first, age, cumulative);
            }
            first = age + 1;
        }
    }
}
