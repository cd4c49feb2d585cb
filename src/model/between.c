#include "model/between.h"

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

im_interpolated im_interpolate_through(const double *values, size_t count, size_t stencil,
                                       double place)
{
    const size_t nodes = count < stencil ? count : stencil;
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
