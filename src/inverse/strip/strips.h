/* The strip formula: Busoni & Prati (2009), eq. (40), before differentiation.
 *
 *     L(a) = ln(births(T - a) / psi(a))                  a < T    (37)
 *     L(a) = L(a - T) + ln(initial(a - T) / psi(a))      a >= T   (38)
 *
 * L is the integral of the hazard from 0. Nonpregnant women obey the same recurrence, with another
 * numerator (women.h). */
#ifndef IM_INVERSE_STRIP_STRIPS_H
#define IM_INVERSE_STRIP_STRIPS_H

#include <stddef.h>

/* The numerator for the cohort aged `age` steps at the census: what the census would have found had
 * none of its members died. It may read L up to age - T. */
typedef double (*im_undying_size)(void *context, size_t age, const double *cumulative);

/* Fills the increments, NaN where either density is zero, and L. To keep L usable for a forward
 * run, an unknown increment is there replaced by its neighbour's. A first strip
 * that is all unknown starts as it was in `cumulative`. L is infinite from the node `lived` on. */
void im_march_strips(const double *census, size_t ages, size_t lived, size_t strip,
                     im_undying_size undying, void *context, double *increments,
                     double *cumulative);

/* L as the increments alone give it: NaN in every later strip once an increment is unknown. */
void im_accumulate_strips(const double *increments, size_t ages, size_t strip, double *cumulative);

#endif
