/* The two-sex model's coefficients on a coarser grid. */
#ifndef IM_MODEL_TWO_SEX_COARSEN_H
#define IM_MODEL_TWO_SEX_COARSEN_H

#include "core/pool.h"
#include "core/two_sex.h"

/* Keeps every `stride`-th node. `ages` counts those of the coarse grid. */
void im_two_sex_coarsen(im_two_sex *model, size_t stride, size_t ages, im_pool *pool);

#endif
