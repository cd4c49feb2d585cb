/* The steps of a cohort of women in which eq. (33) has no smooth integrand.
 *
 * Where A jumps at the age e, deliveries jump at e + g and bend at e + 2 g. The cells of age that
 * hold these three are split from their neighbours: no polynomial reaches across one, and a cohort
 * crosses it by a rule of its own. */
#ifndef IM_MODEL_TWO_SEX_SPLIT_CELLS_H
#define IM_MODEL_TWO_SEX_SPLIT_CELLS_H

#include "model/two_sex/strip.h"

/* An integral over one step, and the mean place of its integrand in the step, from 0 to 1. */
typedef struct {
    double amount, place;
} im_flow;

/* Sets strip->split from the strip's breaks. */
void im_mark_split_cells(im_strip *strip, im_pool *pool);

static inline bool im_is_split(const im_strip *strip, ptrdiff_t cell)
{
    return strip->split != NULL && strip->split[cell];
}

/* The first row from `row` on in which a cohort enters a split cell; the last row if none. */
size_t im_next_split(const im_strip *strip, ptrdiff_t age, size_t row);

/* The integral of A over a cohort's step from a row. With the women's history, which is rows x
 * ages, that of A N. */
im_flow im_mating_in_step(const im_strip *strip, ptrdiff_t age, size_t row, const double *history);

/* The conceptions in a step, from a cohort's column of a table. */
im_flow im_conceptions_in_step(const im_strip *strip, ptrdiff_t age, size_t row,
                               const double *conceptions, size_t stride);

/* n after a step. */
double im_cross_split_cell(double nonpregnant, im_flow mating, im_flow deliveries);

#endif
