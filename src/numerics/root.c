#include "numerics/root.h"

#include "numerics/gsl_errors.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_ITERATIONS = 200 };
/* Rounding may give so small a value either sign, from one call to the next. */
static const double NEGLIGIBLE = 1e-12;

double im_root_between(im_residual residual, void *context, double low, double high)
{
    if (fabs(residual(low, context)) < NEGLIGIBLE) {
        return low;
    }
    if (fabs(residual(high, context)) < NEGLIGIBLE) {
        return high;
    }
    im_gsl_return_errors();
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (solver == NULL) {
        return NAN;
    }
    gsl_function function = {residual, context};
    const double tolerance = 1e-13 * fmax(fabs(low), fabs(high));
    double root = NAN;
    int status = gsl_root_fsolver_set(solver, &function, low, high);
    for (int i = 0; status == GSL_SUCCESS && isnan(root) && i < MOST_ITERATIONS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (status == GSL_SUCCESS &&
            gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= tolerance) {
            root = gsl_root_fsolver_root(solver);
        }
    }
    gsl_root_fsolver_free(solver);
    return root;
}

double im_root_of_factor(im_residual residual, void *context, double reach)
{
    const bool too_large = residual(1.0, context) > 0.0;
    const double stride = too_large ? 0.25 : 4.0;
    double near = 1.0;
    while (near < reach && near > 1.0 / reach) {
        const double far = near * stride;
        if ((residual(far, context) > 0.0) != too_large) {
            return im_root_between(residual, context, fmin(near, far), fmax(near, far));
        }
        near = far;
    }
    return NAN;
}
