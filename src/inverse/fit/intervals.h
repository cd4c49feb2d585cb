/* From the posterior of the logits to a life table with 95% intervals. */
#ifndef IM_INVERSE_FIT_INTERVALS_H
#define IM_INVERSE_FIT_INTERVALS_H

#include "core/life_table.h"
#include "inverse/fit/posterior.h"

enum { IM_HEADLINES = 4 };

/* e0, e65, 5q0 and 45q15. */
const char *im_headline_name(size_t headline);
const char *im_headline_units(size_t headline);

typedef struct {
    im_life_table table;
    im_uncertain headline[IM_HEADLINES];
    im_life_table trial;
    im_dense gradient, direction; /* by index and age */
} im_tabulation;

im_status im_tabulation_init(im_tabulation *tabulation, im_pool *pool, im_error *error);

/* Fills the headlines and the table for one sex. The table's intervals and data shares are filled
 * only if asked for. */
void im_tabulate_mixture(im_tabulation *tabulation, const im_mixture *mixture, int sex,
                         bool whole_table);

#endif
