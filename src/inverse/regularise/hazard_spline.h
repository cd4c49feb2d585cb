/* A hazard, or its logarithm, as a cubic spline on a stretched age axis; and its integral L. */
#ifndef IM_INVERSE_REGULARISE_HAZARD_SPLINE_H
#define IM_INVERSE_REGULARISE_HAZARD_SPLINE_H

#include "core/pool.h"
#include "numerics/bspline.h"

typedef struct {
    double lifespan, pole; /* as in increments.h */
    double spacing;        /* of the knots, on the stretched axis */
    size_t segments;
    bool logarithmic;
} im_hazard_spline;

/* A spline over the ages from 0 to `last_age`. */
im_hazard_spline im_hazard_spline_over(double last_age, double lifespan, double pole,
                                       size_t segments, bool logarithmic);

static inline size_t im_hazard_spline_size(const im_hazard_spline *spline)
{
    return spline->segments + IM_BSPLINE_ORDER - 1;
}

im_bspline im_hazard_spline_basis(const im_hazard_spline *spline, double age);

/* L at fixed ages, for coefficients that change. */
typedef struct {
    const im_hazard_spline *spline;
    size_t ages;
    double *cumulative;
    size_t *active; /* by age: the first spline that is not zero there */

    size_t *end;       /* by age: how many quadrature points lie below it */
    im_bspline *basis; /* by point */
    double *weight;
    double *partial; /* ages x 4: dL/dc for the active splines */
    double *total;   /* by spline: dL/dc once it has ended */
} im_hazard_mesh;

/* The ages rise, from 0 or above. */
im_status im_hazard_mesh_init(im_hazard_mesh *mesh, const im_hazard_spline *spline,
                              const double *ages, size_t count, im_pool *pool, im_error *error);

void im_hazard_mesh_evaluate(im_hazard_mesh *mesh, const double *coefficients);

/* The derivative of L at an age with respect to a coefficient. */
static inline double im_hazard_mesh_slope(const im_hazard_mesh *mesh, size_t age,
                                          size_t coefficient)
{
    const size_t first = mesh->active[age];
    if (coefficient < first) {
        return mesh->total[coefficient];
    }
    const size_t place = coefficient - first;
    return place < IM_BSPLINE_ORDER ? mesh->partial[age * IM_BSPLINE_ORDER + place] : 0.0;
}

#endif
