/* Women by age, by the number of their births and by the time since the last.
 * Numbers in brackets are equations of Chan & Guo (1991).
 *
 * State n of the run is parity n, the p_n of (10). Its one move, to parity n + 1, has the rate
 * f_(n+1) = beta_(n+1) h_(n+1) of (25), which gives (5) and (8). Its fertility is k0 times that
 * (9). */
#ifndef IM_MODEL_PARITY_PARITY_H
#define IM_MODEL_PARITY_PARITY_H

#include "core/census.h"
#include "core/options/simulation.h"
#include "core/result.h"
#include "model/multistate.h"

/* The rates of one order of birth. */
typedef struct {
    im_rate *natural; /* h_n (24) */
    im_rate *control; /* beta_n (25) */
    im_rate *girls;   /* k0 (9) */
} im_birth_order;

typedef struct {
    im_renewal run; /* first, so that a pointer to it is one to the model */
    im_multistate engine;
    size_t orders;         /* N */
    size_t permitted;      /* the orders above it are forbidden */
    im_birth_order *order; /* order[n] leads from parity n to n + 1 */
    im_rate *spacing;      /* the share of a cell that lies beyond s0 (26); NULL for none */
    /* mu_f(r, t) is the sum of three. The last two may be NULL. */
    double *cumulative;       /* L of its part of age alone, which an inversion seeks */
    const im_rate *deviation; /* of zero mean over the interval, and unknown to the census */
    const im_rate *period;    /* known to the census */
    double most_deviation;    /* relative to the first */
} im_parity;

/* Given the run's grid and the number of orders, sets up the states. */
void im_parity_init(im_parity *model, im_pool *pool);

/* Given the rates, ties them to the states. */
void im_parity_connect(im_parity *model, im_pool *pool);

/* Fills the cohorts with women of a density by age, spread over the parities as the ratio form (19)
 * has them after a life under the rates of t = 0. */
void im_parity_distribute(im_parity *model, const double *women);

/* 1 - F(lambda) of (39), under the rates at the census. It replaces the cohorts. */
double im_parity_reproduction(im_parity *model, double growth);

im_status im_parity_simulate(im_renewal *run, const im_simulation_options *options,
                             im_census *census, im_error *error);
im_status im_parity_equilibrium(im_renewal *run, im_result *result, im_error *error);

#endif
