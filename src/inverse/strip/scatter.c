#include "inverse/strip/scatter.h"

#include "numerics/difference.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>

enum { ORDER = 8, WINDOW = 64 };
/* Of an eighth difference of standard normal values, sqrt(16! / 8!^2); and of the size of one such
 * value. */
static const double UNIT_DEVIATION = 113.446;
static const double MEDIAN_SIZE = 0.67449;

/* Whether many cohorts lost nobody, as in a small population. A median would then miss the few who
 * died. */
static bool is_sparse(const double *values, size_t count)
{
    size_t unchanged = 0;
    for (size_t i = 0; i < count; i++) {
        unchanged += fabs(values[i]) < 1e-7 ? 1 : 0;
    }
    return 25 * unchanged > count;
}

static double scale_of(double *sizes, size_t count, bool by_squares)
{
    return by_squares ? cblas_dnrm2((int)count, sizes, 1) / sqrt((double)count) / UNIT_DEVIATION
                      : gsl_stats_median(sizes, 1, count) / (MEDIAN_SIZE * UNIT_DEVIATION);
}

void im_local_noise(const double *values, size_t count, double *deviation)
{
    const bool by_squares = is_sparse(values, count);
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
        deviation[i] = found > 0 ? scale_of(sizes, found, by_squares) : 0.0;
    }
}
