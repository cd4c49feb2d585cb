/* From densities to counts in age groups, as a statistical office would publish them. */
#ifndef IM_MODEL_GROUPING_H
#define IM_MODEL_GROUPING_H

#include "core/counts.h"
#include "core/densities.h"
#include "core/options/simulation.h"
#include "core/pool.h"

#include <gsl/gsl_rng.h>

/* Counts a population at t = 0 and at T, with the options' groups, errors and noise.
 * `everyone` has no model: its history is one row of everyone, and its births are given.
 * `cumulative` and `migration` are as for im_observe. */
im_status im_count_in_groups(const im_densities *everyone, double *const cumulative[IM_SEXES],
                             const double *migration, const im_simulation_options *options,
                             gsl_rng *random, im_pool *pool, im_counts *counts, im_error *error);

#endif
