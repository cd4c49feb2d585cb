/* The increments that a hazard's spline predicts, and how they move with its coefficients. */
#ifndef IM_INVERSE_REGULARISE_COHORTS_H
#define IM_INVERSE_REGULARISE_COHORTS_H

#include "inverse/regularise/hazard_mesh.h"
#include "numerics/envelope.h"

typedef struct {
    const im_increments *increments;
    im_hazard_mesh mesh;
    size_t samples;       /* across one cohort */
    size_t *entry, *exit; /* increments x samples: ages of the mesh */
    size_t *reach;        /* by coefficient: the first that shares a cohort with it */
    double *residual;     /* by increment, as last evaluated: observed minus fitted */
    double *row;          /* by coefficient */
} im_cohorts;

im_status im_cohorts_init(im_cohorts *cohorts, const im_increments *increments,
                          const im_hazard_spline *spline, im_pool *pool, im_error *error);

/* The `evaluate` of an im_penalised_problem, whose context is the cohorts. `normal` may be NULL. */
double im_cohorts_evaluate(void *context, const double *coefficients, const im_envelope *normal,
                           double *gradient);

/* Puts an increment's derivatives, as last evaluated, in `row`, from the place `first` on. Returns
 * how many there are; the others are zero. */
size_t im_cohorts_slopes(const im_cohorts *cohorts, size_t increment, size_t *first);

#endif
