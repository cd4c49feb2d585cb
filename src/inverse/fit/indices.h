/* Life-table indices, such as e0 and 45q15, as smooth functions of one sex's hazard. They follow
 * demography/life_table.c to a few parts in 10,000, and are much faster. */
#ifndef IM_INVERSE_FIT_INDICES_H
#define IM_INVERSE_FIT_INDICES_H

#include "inverse/fit/ages.h"

/* The life expectancy at `from` if `to` is IM_AGES; else the probability of dying between them. */
typedef struct {
    size_t from, to;
} im_life_index;

double im_index_value(im_life_index index, const double *hazard);

/* The same, with its derivatives by the IM_AGES logits. */
double im_index_gradient(im_life_index index, const double *hazard, double *gradient);

#endif
