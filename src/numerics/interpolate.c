#include "numerics/interpolate.h"

#include "numerics/gsl_errors.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_interp2d.h>
#include <math.h>
#include <stdlib.h>

struct im_interpolant {
    const double *x, *y, *values;
    gsl_interp *curve; /* one of these two */
    gsl_interp2d *surface;
};

static im_interpolant *create(const double *x, const double *y, const double *values)
{
    im_gsl_return_errors();
    im_interpolant *interpolant = malloc(sizeof *interpolant);
    if (interpolant != NULL) {
        *interpolant = (im_interpolant){.x = x, .y = y, .values = values};
    }
    return interpolant;
}

im_interpolant *im_interpolant_1d(const double *x, const double *values, size_t count)
{
    im_interpolant *made = create(x, NULL, values);
    if (made != NULL) {
        made->curve = gsl_interp_alloc(count > 2 ? gsl_interp_steffen : gsl_interp_linear, count);
        if (made->curve != NULL && gsl_interp_init(made->curve, x, values, count) == 0) {
            return made;
        }
    }
    im_interpolant_free(made);
    return NULL;
}

im_interpolant *im_interpolant_2d(const double *x, size_t x_count, const double *y, size_t y_count,
                                  const double *values)
{
    im_interpolant *made = create(x, y, values);
    if (made != NULL) {
        made->surface = gsl_interp2d_alloc(gsl_interp2d_bilinear, x_count, y_count);
        if (made->surface != NULL &&
            gsl_interp2d_init(made->surface, x, y, values, x_count, y_count) == 0) {
            return made;
        }
    }
    im_interpolant_free(made);
    return NULL;
}

/* x, moved inside [low, high] if only rounding put it outside; NaN if it is really outside. */
static double inside(double x, double low, double high)
{
    const double slack = 1e-12 * (high - low);
    return x >= low - slack && x <= high + slack ? fmin(high, fmax(low, x)) : NAN;
}

double im_interpolate(const im_interpolant *interpolant, double x, double y)
{
    const gsl_interp *curve = interpolant->curve;
    const gsl_interp2d *surface = interpolant->surface;
    if (curve != NULL) {
        x = inside(x, curve->xmin, curve->xmax);
        return isnan(x) ? x : gsl_interp_eval(curve, interpolant->x, interpolant->values, x, NULL);
    }
    x = inside(x, surface->xmin, surface->xmax);
    y = inside(y, surface->ymin, surface->ymax);
    return isnan(x + y) ? NAN
                        : gsl_interp2d_eval(surface, interpolant->x, interpolant->y,
                                            interpolant->values, x, y, NULL, NULL);
}

double im_interpolate_slope(const im_interpolant *curve, double x)
{
    x = inside(x, curve->curve->xmin, curve->curve->xmax);
    return isnan(x) ? x : gsl_interp_eval_deriv(curve->curve, curve->x, curve->values, x, NULL);
}

void im_interpolant_free(im_interpolant *interpolant)
{
    if (interpolant != NULL) {
        gsl_interp_free(interpolant->curve);
        gsl_interp2d_free(interpolant->surface);
        free(interpolant);
    }
}
