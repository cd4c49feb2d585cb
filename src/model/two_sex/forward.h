/* The forward engine: Busoni & Prati (2009), eqs. (5), (6) and (11) to (14), by the method of
 * steps of their section 2. */
#ifndef IM_MODEL_TWO_SEX_FORWARD_H
#define IM_MODEL_TWO_SEX_FORWARD_H

#include "core/densities.h"
#include "core/pool.h"

typedef struct im_engine im_engine;

typedef struct {
    double *births[IM_SEXES];   /* at the interval + 1 nodes of [0, T] */
    double *density[IM_SEXES];  /* M and N at T; at age T, from the older side */
    double *pregnant;           /* H (4) at T */
    double *initially_pregnant; /* H at t = 0 */
    double *history_rate;       /* A (24) in the history: rows x mothers */
    double *rates;              /* A in every strip, strips x rows x mothers, or NULL */
    size_t strips;              /* of length g, to reach T */
    size_t stiff_strips;        /* the last of them, in which the mating rate outran the step */
    size_t runs;                /* so far */
    /* The caller may set this, to keep the hazard's steps (hazard_steps.h) where the last run found
     * them. Finding them anew makes the run jump, ever so slightly, as L changes. */
    bool keeps_steps;
    im_engine *engine;
} im_forward;

/* Allocates all that the runs need, and compresses k. The problem's model and grid must not change
 * after this. `keep_rates` is for the inversion: memory then grows with T. */
im_status im_forward_init(im_forward *forward, const im_densities *problem, bool keep_rates,
                          im_pool *pool, im_error *error);

/* Runs the problem's model from its history to T, with mortality given as L (model/transport.h).
 * Births that the problem gives replace (11) and (12). Its census is not read. */
im_status im_forward_run(im_forward *forward, const im_densities *problem,
                         double *const cumulative[IM_SEXES], im_error *error);

#endif
