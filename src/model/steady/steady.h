/* The equilibrium of a companion model, under the rates of one time. Rates that depend on the
 * population give a stationary state, in which births and numbers reproduce themselves. Rates that
 * do not give an exponential one, whose growth rate solves Lotka's equation. Both are equilibria of
 * the discrete scheme, so a run that starts from one stays there. */
#ifndef IM_MODEL_STEADY_STEADY_H
#define IM_MODEL_STEADY_STEADY_H

#include "core/result.h"
#include "model/renewal.h"

typedef enum {
    IM_STEADY_FOUND,
    IM_STEADY_EMPTY,
    IM_STEADY_UNBOUNDED,
    IM_STEADY_LOST
} im_steadiness;

typedef struct {
    im_steadiness outcome;
    double growth;
    double *births, *population; /* by line; by group */
} im_steady;

/* Leaves the run's cohorts at the state found, times the run's perturbation. Where there are
 * several, the search begins at the numbers that the cohorts hold, if any. An exponential state is
 * given a million people. */
im_status im_steady_find(im_renewal *run, double time, im_pool *pool, im_steady *steady,
                         im_error *error);

/* Replaces a state that is nearly an equilibrium, as one of another grid is, by this run's own. */
im_status im_steady_polish(im_renewal *run, double time, im_pool *pool, im_steady *steady,
                           im_error *error);

/* The exponential state of a population too small to crowd itself. Its growth rate is the leading
 * eigenvalue of the empty state. */
im_status im_steady_when_rare(im_renewal *run, double time, im_pool *pool, im_steady *steady,
                              im_error *error);

/* Finds the state under the rates at the census, and reports it. */
im_status im_steady_report(im_renewal *run, im_steady *steady, im_result *result, im_error *error);

#endif
