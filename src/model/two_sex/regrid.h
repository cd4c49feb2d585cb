/* A two-sex problem on another grid: what a forward run reads, which is the model, the history and
 * any births that are given. When memory runs out the pool is marked. */
#ifndef IM_MODEL_TWO_SEX_REGRID_H
#define IM_MODEL_TWO_SEX_REGRID_H

#include "core/densities.h"
#include "core/pool.h"

typedef struct {
    im_densities problem;
    double *cumulative[IM_SEXES];
} im_regridded;

/* On steps `factor` times shorter, by interpolation. */
im_regridded im_on_finer_steps(const im_densities *problem, double *const cumulative[IM_SEXES],
                               size_t factor, im_pool *pool);

/* On steps twice as long. The gestation and the interval must be even numbers of steps. */
im_regridded im_on_double_steps(const im_densities *problem, double *const cumulative[IM_SEXES],
                                im_pool *pool);

#endif
