#include "numerics/bspline.h"

/* The recurrence of Cox and de Boor raises the degree by one; a difference of neighbours raises it
 * and differentiates. */
im_bspline im_bspline_at(double x, size_t segments, size_t degree, size_t derivative)
{
    const size_t first = x >= (double)segments ? segments - 1 : x > 0.0 ? (size_t)x : 0;
    const double u = x - (double)first;
    im_bspline basis = {first, degree + 1, {1.0}};
    double *value = basis.value;
    for (size_t d = 1; d <= degree; d++) {
        const double scale = 1.0 / (double)d;
        for (size_t k = d + 1; k-- > 0;) {
            const double left = k > 0 ? value[k - 1] : 0.0;
            value[k] =
                d + derivative > degree
                    ? left - value[k]
                    : scale * ((u + (double)(d - k)) * left + ((double)(k + 1) - u) * value[k]);
        }
    }
    return basis;
}
