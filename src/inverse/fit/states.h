/* A candidate's terms as the states of numerics/state_space.h, with one stage for each interval and
 * one block of scales for each census. */
#ifndef IM_INVERSE_FIT_STATES_H
#define IM_INVERSE_FIT_STATES_H

#include "inverse/fit/intercensal.h"
#include "numerics/state_space.h"

/* The states of one term, or of one census of a term that acts on each. */
typedef struct {
    const im_term *term;
    unsigned fields; /* a bit for each that it moves */
    size_t first;
} im_state_block;

/* The coefficients of the model life table come first, then the other terms of the hazard. */
typedef struct {
    const im_candidate *candidate;
    size_t count, of_hazard;
    size_t blocks;
    im_state_block *block;
    size_t noises;
    const im_term *noise[IM_NOISE_KINDS];
    bool active[IM_CAUSES];
} im_states;

/* Leaves out the causes that the options rule out; or all but those of the hazard. When memory runs
 * out the pool is marked. */
void im_states_init(im_states *states, im_pool *pool, const im_candidate *candidate,
                    const im_fit_options *options, bool hazard_only);

/* Gives each state of an allocated model its scale, mean, parent and persistence. */
void im_states_link(const im_states *states, const im_intercensal *intervals,
                    im_state_space *model);

/* Copies the patterns of the hazard's terms into their rows of `patterns`. */
void im_states_hazard_patterns(const im_states *states, im_dense patterns);

/* Fills the loadings of all states but the hazard's, for a design's rows from `first` on. */
void im_states_load_errors(const im_states *states, const im_design *design, size_t first,
                           im_dense loading);

/* A correlation over ten years, for another number of years. */
static inline double im_persistence_over(double persistence, double years)
{
    return pow(persistence, years / 10.0);
}

#endif
