/* Net migration in proportion to each cohort, at a rate m(a) that is the same for both sexes and at
 * all times. It enters McKendrick's equation as a hazard of the opposite sign. */
#ifndef IM_MODEL_MIGRATION_H
#define IM_MODEL_MIGRATION_H

#include "core/densities.h"
#include "core/pool.h"

/* The integral of m from age 0 to each node, where m has the mean `crude_rate` over the history at
 * t = 0. NULL when memory runs out. */
double *im_cumulative_migration(const im_densities *problem, double crude_rate, im_pool *pool);

#endif
