/* Successive approximation: Busoni & Prati (2009), eqs. (62) and (63).
 *
 * A sweep runs the model at the current hazards, for the births and the mating rate, and marches
 * one sex's strips. If both sexes are unknown they take turns. Nothing is smoothed here. */
#ifndef IM_INVERSE_STRIP_SWEEPS_H
#define IM_INVERSE_STRIP_SWEEPS_H

#include "core/densities.h"
#include "core/options/inversion.h"
#include "core/pool.h"

typedef struct {
    size_t count;
    bool converged;
    double *change;               /* by sweep: the largest, relative to max(1, hazard) */
    double contraction;           /* by how much a sweep shrinks the change; NaN after one sweep */
    double *increments[IM_SEXES]; /* of the last sweep (strips.h); NULL unless the sex is sought */
    double *iterates[IM_SEXES];   /* count + 1 rows of hazards, mu_0 first; NULL likewise */
    size_t accelerated_from;      /* the last sweep of the plain scheme; 0 if all were */
    bool stiff;                   /* the step did not resolve the mating rate */
} im_sweeps;

/* `start` is mu_0 at the nodes. */
im_status im_sweep(const im_densities *problem, const double *start,
                   const im_inversion_options *options, im_pool *pool, im_sweeps *sweeps,
                   im_error *error);

#endif
