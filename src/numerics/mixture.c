#include "numerics/mixture.h"

#include "numerics/normal.h"

#include <math.h>

typedef struct {
    const im_uncertain *part;
    const double *weight;
    size_t count;
} mixture;

static double probability_below(mixture of, double x)
{
    double probability = 0.0;
    for (size_t k = 0; k < of.count; k++) {
        const im_uncertain part = of.part[k];
        const double reach = x < part.value ? part.value - part.lower : part.upper - part.value;
        const double deviations = x == part.value ? 0.0 : IM_NORMAL_95 * (x - part.value) / reach;
        probability += of.weight[k] * 0.5 * erfc(-deviations * M_SQRT1_2);
    }
    return probability;
}

/* By bisection, since a part may be a point mass. */
static double quantile(mixture of, double probability, double low, double high)
{
    enum { HALVINGS = 12 };
    for (int k = 0; k < HALVINGS && low < high; k++) {
        const double middle = (low + high) / 2.0;
        *(probability_below(of, middle) < probability ? &low : &high) = middle;
    }
    return probability < 0.5 ? low : high;
}

/* Each end lies between the parts' own. */
im_uncertain im_mixture_interval(double value, const im_uncertain *parts, const double *weights,
                                 size_t count)
{
    const mixture of = {parts, weights, count};
    im_uncertain least = parts[0];
    im_uncertain most = parts[0];
    for (size_t k = 1; k < count; k++) {
        least.lower = fmin(least.lower, parts[k].lower);
        least.upper = fmin(least.upper, parts[k].upper);
        most.lower = fmax(most.lower, parts[k].lower);
        most.upper = fmax(most.upper, parts[k].upper);
    }
    return (im_uncertain){value, fmin(value, quantile(of, 0.025, least.lower, most.lower)),
                          fmax(value, quantile(of, 0.975, least.upper, most.upper))};
}
