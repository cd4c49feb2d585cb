/* A formula in two variables that is a product, split by what its factors depend on. On a grid, the
 * factors of one variable then need only a row of evaluations. */
#ifndef IM_IO_SCENARIO_FACTORS_H
#define IM_IO_SCENARIO_FACTORS_H

#include "io/scenario/coefficient.h"

/* Their product is the formula. The first two use that variable alone. */
typedef struct {
    im_formula *first, *second, *both;
} im_factors;

/* False if the formula is no such product. Free the factors in either case. */
bool im_factors_split(const im_coefficient *coefficient, im_factors *factors);
void im_factors_free(im_factors *factors);

#endif
