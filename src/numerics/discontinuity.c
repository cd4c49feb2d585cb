/* As in essentially non-oscillatory schemes, a difference across a discontinuity is large beside
 * those of the same order on either side. The place within the cell is where the polynomials of the
 * two sides meet or touch: Harten's subcell resolution. */
#include "numerics/discontinuity.h"

#include <math.h>

enum { LOWEST_ORDER = 2, HIGHEST_ORDER = 6, BESIDE = 2 };
/* How many times the differences beside it, and the noise, a discontinuity must reach. */
static const double CONTRAST = 30.0, SIGNIFICANT = 8.0;
/* The contrast of one that is sharp. */
static const double SHARP = 1000.0;

/* The difference over the nodes from `first` to first + order; NaN if one is lacking. */
static double difference(const im_samples *samples, ptrdiff_t first, int order, double *deviation)
{
    *deviation = NAN;
    if (first < 0 || (size_t)(first + order) >= samples->count) {
        return NAN;
    }
    double sum = 0.0;
    double variance = 0.0;
    double weight = 1.0;
    for (int k = 0; k <= order; k++) {
        sum += weight * samples->value[first + order - k];
        variance += weight * weight * samples->variance[first + order - k];
        weight *= -(double)(order - k) / (k + 1);
    }
    *deviation = sqrt(variance);
    return isfinite(sum) ? sum : NAN;
}

/* The largest of the differences nearest to the cell before `node` that do not cross it. NaN unless
 * there is one on each side. */
static double largest_beside(const im_samples *samples, ptrdiff_t node, int order)
{
    double left = NAN;
    double right = NAN;
    double deviation = 0.0;
    for (int k = 0; k < BESIDE; k++) {
        left = fmax(left, fabs(difference(samples, node - 1 - order - k, order, &deviation)));
        right = fmax(right, fabs(difference(samples, node + k, order, &deviation)));
    }
    return isnan(left + right) ? NAN : fmax(left, right);
}

/* How far the cell before `node` stands out at one order: above 1 if it has a discontinuity. The
 * differences taken reach just across the cell, from the left and from the right, and one further.
 */
static double contrast(const im_samples *samples, ptrdiff_t node, int order, im_discontinuity *seen)
{
    double across = 0.0;
    double noise = 0.0;
    for (ptrdiff_t first = node - order; first < node; first++) {
        double deviation = 0.0;
        across = fmax(across, fabs(difference(samples, first, order, &deviation)));
        noise = fmax(noise, deviation);
    }
    if (!(across > SIGNIFICANT * noise)) {
        return 0.0;
    }
    const double beside = largest_beside(samples, node, order);
    *seen =
        (im_discontinuity){.order = order,
                           .error = beside + noise,
                           .is_sharp = beside < fmax(across / SHARP, SIGNIFICANT / 2.0 * noise)};
    return isnan(beside) ? 0.0 : across / fmax(CONTRAST * beside, SIGNIFICANT * noise);
}

/* Value, slope and curvature at t of the polynomial through `nodes` nodes from `first`. */
static void extrapolate(const im_samples *samples, ptrdiff_t first, int nodes, double t,
                        double sign, double *sum)
{
    double term[3] = {1.0, 0.0, 0.0}; /* Newton's basis polynomial, and its derivatives */
    double deviation = 0.0;
    for (int k = 0; k < nodes; k++) {
        const double coefficient = sign * difference(samples, first, k, &deviation);
        const double root = t - (double)(first + k);
        for (int d = 3; d-- > 0;) {
            sum[d] += coefficient * term[d];
            term[d] = (root * term[d] + (d > 0 ? d * term[d - 1] : 0.0)) / (k + 1);
        }
    }
}

/* The right side's polynomial less the left's. */
static void gap_at(const im_samples *samples, ptrdiff_t node, int order, double t, double *gap)
{
    gap[0] = gap[1] = gap[2] = 0.0;
    extrapolate(samples, node, order + 1, t, 1.0, gap);
    extrapolate(samples, node - 1 - order, order + 1, t, -1.0, gap);
}

/* The gap has a simple root at a step and a double one at a kink, where its slope is solved for. */
static im_discontinuity locate(const im_samples *samples, ptrdiff_t node, im_discontinuity seen)
{
    const int order = seen.order;
    double t = (double)node - 0.5;
    double gap[3];
    gap_at(samples, node, order, t, gap);
    const int d = fabs(gap[1]) < fabs(gap[2]) ? 1 : 0;
    for (int i = 0; i < 4; i++) {
        t = fmax((double)node - 1.0, fmin((double)node, t - gap[d] / gap[d + 1]));
        gap_at(samples, node, order, t, gap);
    }
    const double unsure = fmin(0.25, 1e-9 + 3.0 * seen.error / fabs(gap[d + 1]));
    t = fabs(t - round(t)) < unsure ? round(t) : t;
    return (im_discontinuity){(size_t)ceil(t), t, gap[1], gap[2], order, seen.error, seen.is_sharp};
}

bool im_next_discontinuity(const im_samples *samples, size_t from, im_discontinuity *found)
{
    double best = 1.0;
    size_t end = samples->count;
    for (size_t node = from; node < end; node++) {
        for (int order = LOWEST_ORDER; order <= HIGHEST_ORDER; order++) {
            im_discontinuity seen = {0};
            const double its = contrast(samples, (ptrdiff_t)node, order, &seen);
            if (its > best) {
                best = its;
                *found = locate(samples, (ptrdiff_t)node, seen);
                end = node + 2 < end ? node + 2 : end; /* the next cell may show it better */
            }
        }
    }
    return best > 1.0;
}

bool im_starts_with_discontinuity(const im_samples *samples, im_discontinuity *found)
{
    enum { NODE = 2, ORDER = 4 };
    double noise = 0.0;
    double deviation = 0.0;
    const double across = fabs(difference(samples, 0, ORDER, &noise));
    const double beside = fabs(difference(samples, NODE, ORDER, &deviation)) +
                          fabs(difference(samples, NODE + 1, ORDER, &deviation));
    *found = (im_discontinuity){NODE, NODE, across, 0.0, ORDER, beside + noise, true};
    return across > SHARP * beside && across > SIGNIFICANT * noise;
}

bool im_discontinuity_recurs(const im_samples *samples, im_discontinuity found, ptrdiff_t shift)
{
    const ptrdiff_t node = (ptrdiff_t)found.node;
    double size = 0.0;
    double size_there = 0.0;
    double change = 0.0;
    for (ptrdiff_t first = node > found.order ? node - found.order : 0; first < node; first++) {
        double deviation = 0.0;
        const double here = difference(samples, first, found.order, &deviation);
        const double there = difference(samples, first + shift, found.order, &deviation);
        size = hypot(size, here);
        size_there = hypot(size_there, there);
        change = hypot(change, there - here);
    }
    if (found.is_sharp) {
        return change < fmin(size / 3.0, SIGNIFICANT * found.error);
    }
    /* With so short a shift, the same discontinuity is seen again. */
    return shift > found.order ? !(size_there < size / 3.0) : change < size / 3.0;
}
