#include "inverse/strip/scatter.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { ORDER = 8, WINDOW = 64 };
/* The median size of an eighth difference of standard normal values: 0.6745 sqrt(16! / 8!^2). */
static const double UNIT_MEDIAN = 76.518;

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

void im_local_noise(const double *values, size_t count, double *deviation)
{
    const size_t differences = count > ORDER ? count - ORDER : 0;
    const size_t last_window = differences > WINDOW ? differences - WINDOW : 0;
    for (size_t i = 0; i < count; i++) {
        if (i % ORDER > 0) {
            deviation[i] = deviation[i - 1];
            continue;
        }
        const size_t centred = i > WINDOW / 2 ? i - WINDOW / 2 : 0;
        const size_t first = centred < last_window ? centred : last_window;
        double sizes[WINDOW];
        size_t found = 0;
        for (size_t k = first; k < first + WINDOW && k < differences; k++) {
            sizes[found] = fabs(im_forward_difference(values + k, ORDER));
            found += isfinite(sizes[found]) ? 1 : 0;
        }
        deviation[i] = found > 0 ? gsl_stats_median(sizes, 1, found) / UNIT_MEDIAN : 0.0;
    }
}
