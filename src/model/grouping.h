/* From densities to counts in age groups, as a statistical office would publish them. */
#ifndef IM_MODEL_GROUPING_H
#define IM_MODEL_GROUPING_H

#include "core/counts.h"
#include "core/densities.h"
#include "core/options/simulation.h"
#include "core/pool.h"

#include <gsl/gsl_rng.h>

/* Counts a closed population at t = 0 and at T, with the options' groups and noise.
 * `closed` has no model: its history is one row of everyone, and its births are given. */
im_status im_count_in_groups(const im_densities *closed, double *const cumulative[IM_SEXES],
                             const im_simulation_options *options, gsl_rng *random, im_pool *pool,
                             im_counts *counts, im_error *error);

#endif
