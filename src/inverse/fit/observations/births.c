/* Births. The projection carries them to the second census like any other cohort; here is what they
 * leave uncertain: how many went unregistered, and how early in their first year infants die. */
#include "inverse/fit/observations/measures.h"
#include "inverse/fit/observations/observations.h"

void im_births_linearise(im_intercensal *interval, const im_linearisation *about, size_t first)
{
    const im_projection *projection = &interval->projection;
    const im_design *design = &interval->design;
    double *timing = projection->scratch;
    im_dense_apply(timing, projection->share, projection->cells.infant_timing);
    for (size_t t = 0; t < first; t++) {
        const size_t infant = im_unknown(projection->grouping.targets.group[t].sex, 0);
        timing[t] *= about->hazard[infant];
        if (about->afresh && !interval->births_implied) {
            im_dense_row(design->slope[IM_BY_BIRTHS], t)[infant] = -im_share_born(projection, t);
        }
    }
    for (size_t t = 0; t < first; t++) {
        for (size_t k = 0; k < first && timing[t] != 0.0; k++) {
            im_dense_row(design->fixed, t)[k] += timing[t] * timing[k];
        }
    }
    if (interval->births_implied) {
        im_fertility_linearise(interval, about);
    }
}
