#include "numerics/difference.h"

#include <math.h>

enum { WIDEST = 7 };

/* The slope at node `at` of each Lagrange polynomial, from the barycentric weights of evenly
 * spaced nodes: Berrut & Trefethen (2004), eqs. (5.1), (9.4) and (9.5). */
static void slope_weights(size_t nodes, size_t at, double *weight)
{
    double barycentric[WIDEST] = {1.0};
    for (size_t k = 1; k < nodes; k++) {
        barycentric[k] = -barycentric[k - 1] * (double)(nodes - k) / (double)k;
    }
    weight[at] = 0.0;
    for (size_t k = 0; k < nodes; k++) {
        if (k != at) {
            weight[k] = barycentric[k] / barycentric[at] / ((double)at - (double)k);
            weight[at] -= weight[k];
        }
    }
}

void im_differentiate(const double *values, const double *variance, size_t count, double step,
                      double *derivative, double *deviation)
{
    for (size_t i = 0; i < count; i++) {
        /* Grow the stencil on alternate sides while there are finite values to take. */
        size_t first = i;
        size_t end = i + 1;
        for (size_t round = 0; round < WIDEST && isfinite(values[i]); round++) {
            first -= end - first < WIDEST && first > 0 && isfinite(values[first - 1]);
            end += end - first < WIDEST && end < count && isfinite(values[end]);
        }
        double weight[WIDEST];
        slope_weights(end - first, i - first, weight);
        double slope = end - first > 1 ? 0.0 : NAN;
        double spread = slope;
        for (size_t k = first; k < end; k++) {
            const double w = weight[k - first] / step;
            slope += w * (values[k] - values[i]);
            spread += variance != NULL ? w * w * variance[k] : 0.0;
        }
        derivative[i] = slope;
        if (variance != NULL) {
            deviation[i] = sqrt(spread);
        }
    }
}

double im_forward_difference(const double *values, size_t order)
{
    double sum = 0.0;
    double weight = order % 2 == 0 ? 1.0 : -1.0;
    for (size_t k = 0; k <= order; k++) {
        sum += weight * values[k];
        weight *= -(double)(order - k) / (double)(k + 1);
    }
    return sum;
}
