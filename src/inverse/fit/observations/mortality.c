/* An outside estimate of nqx or of ex. */
#include "inverse/fit/indices.h"
#include "inverse/fit/observations/estimates.h"
#include "inverse/fit/observations/measures.h"

static im_life_index index_named(const char *name)
{
    size_t years[2];
    const bool is_expectancy = im_measure_find(name, years)->name[0] == 'e';
    return is_expectancy ? (im_life_index){years[0], IM_AGES}
                         : (im_life_index){years[1], years[1] + years[0]};
}

/* Both sexes together are weighted by their survivors to the index's first age. So the younger ages
 * have slopes too, where the sexes differ. */
static double index_of(im_life_index index, int of_sex, const double *hazard, double *slope)
{
    double dying[IM_UNKNOWNS], survivors[IM_SEXES], weight[IM_SEXES], own[IM_SEXES];
    double total = 0.0;
    double value = 0.0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const size_t at = im_unknown(sex, 0);
        const im_life_index younger = {0, index.from};
        survivors[sex] = fmax(1.0 - im_index_gradient(younger, hazard + at, dying + at), 1e-12);
        weight[sex] = of_sex == 1 - sex ? 0.0 : im_share_of_births(sex) * survivors[sex];
        own[sex] = im_index_gradient(index, hazard + at, slope + at);
        total += weight[sex];
        value += weight[sex] * own[sex];
    }
    value /= total;
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        const size_t sex = i / IM_AGES;
        slope[i] =
            weight[sex] / total * (slope[i] - (own[sex] - value) * dying[i] / survivors[sex]);
    }
    return value;
}

im_prediction im_mortality_observe(const im_intercensal *interval,
                                   const im_weighed_estimate *estimate,
                                   const im_linearisation *about)
{
    const im_life_index index = index_named(estimate->given->measure);
    double *slope = im_dense_row(interval->design.slope[IM_BY_LOGIT], estimate->row);
    double value = index_of(index, estimate->given->sex, about->hazard, slope);
    value = index.to == IM_AGES ? value : fmin(value, 1.0 - 1e-12);
    const double per_value =
        index.to == IM_AGES ? 1.0 / value : 1.0 / ((value - 1.0) * log1p(-value));
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        slope[i] *= per_value;
    }
    const double *date = interval->counts.date;
    const double years = im_estimate_middle(estimate->given) - (date[0] + date[1]) / 2.0;
    const double drift = years * im_dense_dot(slope, about->candidate->trend, IM_UNKNOWNS);
    return (im_prediction){estimate->measure->link->apply(value) + drift, drift};
}
