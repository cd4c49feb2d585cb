/* The death rates of a closed population over a run, as a register would give them: at each age,
 * all the deaths over the years lived. */
#ifndef IM_MODEL_DEATH_RATES_H
#define IM_MODEL_DEATH_RATES_H

#include "model/renewal.h"

typedef struct {
    im_run states;             /* which nobody enters but by birth, or leaves but by death */
    double *people;            /* by age, before the step */
    double *deaths, *exposure; /* by cell of age */
} im_death_rates;

/* At t = 0. When memory runs out the pool is marked. */
void im_death_rates_init(im_death_rates *rates, const im_renewal *run, im_run states,
                         im_pool *pool);

/* After each step of the run. */
void im_death_rates_add_step(im_death_rates *rates, const im_renewal *run);

/* NaN at ages at which nobody lived, and infinite at one that nobody reached alive. */
void im_death_rates_at_nodes(const im_death_rates *rates, im_grid grid, double *hazard);

#endif
