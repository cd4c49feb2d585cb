/* One sweep of the successive approximations: Busoni & Prati (2009), eqs. (62) and (63).
 *
 * A sweep runs the model at the current hazards, for the births, the mating rate and the losses,
 * and marches the strips. An iterate holds L in rows, one for each sex and patch, males first.
 * Nothing is smoothed here. */
#ifndef IM_INVERSE_STRIP_SCHEME_H
#define IM_INVERSE_STRIP_SCHEME_H

#include "inverse/strip/projection.h"
#include "inverse/strip/women.h"

typedef struct {
    const im_densities *problem;
    const im_forward_model *projection; /* NULL for the two-sex model, and for given series */
    size_t rows, size;                  /* of an iterate; the size is rows x ages */
    double *census;                     /* laid out as an iterate; a copy, which may be perturbed */
    double *increments;                 /* of the last sweep (strips.h), likewise */
    size_t runs;                        /* of the model, so far */
    im_forward forward;
    im_women women;
} im_scheme;

/* The scheme must stay where it is. */
im_status im_scheme_init(im_scheme *scheme, const im_densities *problem,
                         const im_forward_model *projection, im_pool *pool, im_error *error);

static inline int im_sex_of_row(const im_scheme *scheme, size_t row)
{
    return (int)(row / im_populations(scheme->problem));
}

/* Whether a row's hazard is to be recovered, rather than given or absent. */
bool im_scheme_seeks(const im_scheme *scheme, size_t row);

/* Whether the model gives a row's births, rather than the census file. */
bool im_scheme_computes_births(const im_scheme *scheme, size_t row);

/* Without a model nothing looks ahead, and one sweep is exact. */
static inline bool im_scheme_iterates(const im_scheme *scheme)
{
    return scheme->problem->model != NULL || scheme->projection != NULL;
}

/* The number of ages below T. */
static inline size_t im_scheme_first_strip(const im_scheme *scheme)
{
    const im_densities *problem = scheme->problem;
    return problem->interval < problem->grid.ages ? problem->interval : problem->grid.ages;
}

/* Whether the model's births at T can be set against a row's census at age 0. */
bool im_scheme_has_level(const im_scheme *scheme, size_t row);

/* The log of their ratio in the last sweep; 0 for a row that has none. */
double im_scheme_level(const im_scheme *scheme, size_t row);

static inline size_t im_scheme_limit(const im_scheme *scheme, size_t row)
{
    return im_age_limit(scheme->problem, im_sex_of_row(scheme, row),
                        row % im_populations(scheme->problem));
}

/* Makes L infinite from that limit on, as a sweep does. */
void im_scheme_set_limits(const im_scheme *scheme, double *iterate);

/* The iterate that has one hazard, given at the nodes, in every row that is sought. */
void im_scheme_start(const im_scheme *scheme, const double *hazard, double *iterate);

/* Runs the model alone. `refine` is that of projection.h; the two-sex model takes only 1. */
im_status im_scheme_run(im_scheme *scheme, double *iterate, size_t refine, im_error *error);

/* Replaces an iterate by the next. `in_turn`, as in the paper, the model is run again between the
 * sexes. IM_NUMERICAL_ERROR means that the model overflows. */
im_status im_scheme_sweep(im_scheme *scheme, double *iterate, bool in_turn, im_error *error);

#endif
