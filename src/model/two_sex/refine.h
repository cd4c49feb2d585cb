/* A two-sex problem on a finer grid, by interpolation. When memory runs out the pool is marked. */
#ifndef IM_MODEL_TWO_SEX_REFINE_H
#define IM_MODEL_TWO_SEX_REFINE_H

#include "core/densities.h"
#include "core/pool.h"

/* What a forward run reads: the model, the history and any births that are given. */
im_densities im_two_sex_refine(const im_densities *problem, size_t factor, im_pool *pool);

/* L, which may end in infinities. */
double *im_refine_cumulative(const double *cumulative, size_t ages, size_t factor, im_pool *pool);

#endif
