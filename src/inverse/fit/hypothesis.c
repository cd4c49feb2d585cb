#include "inverse/fit/hypothesis.h"

/* Migration is a yearly rate; the others are relative errors of a count, or of the hazard. */
static const im_scale_prior DISTURBED[IM_CAUSES] = {
    {IM_CAUSE_DEPARTURE, false, 0.28, 0.4},       {IM_CAUSE_GRADUATION, false, 0.01, 1.0},
    {IM_CAUSE_YOUNG_MIGRATION, true, 0.003, 1.0}, {IM_CAUSE_FAMILY_MIGRATION, true, 0.0015, 0.9},
    {IM_CAUSE_COVERAGE, true, 0.001, 1.5},        {IM_CAUSE_MISSED_CHILDREN, true, 0.008, 1.0},
    {IM_CAUSE_MISCOUNT, true, 0.005, 1.6},        {IM_CAUSE_OLD_AGE_MISCOUNT, true, 0.012, 1.5},
    {IM_CAUSE_SMALL_NUMBERS, false, 0.3, 0.7},
};

static const im_scale_prior EXACT_GRADUATION = {IM_CAUSE_GRADUATION, false, 0.003, 1.3};

static const double SHARED_CORRELATION = 0.35;

static bool is_ruled_out(im_cause cause, const im_fit_options *options)
{
    switch (cause) {
    case IM_CAUSE_YOUNG_MIGRATION:
    case IM_CAUSE_FAMILY_MIGRATION:
    case IM_CAUSE_MISSED_CHILDREN:
        return options->closed;
    case IM_CAUSE_COVERAGE:
        return options->closed || !isnan(options->coverage);
    default:
        return false;
    }
}

im_hypothesis im_hypothesis_disturbed(const im_fit_options *options)
{
    im_hypothesis hypothesis = {.departure = IM_USUAL_DEPARTURE, .improvement = 0.01};
    for (size_t k = 0; k < IM_CAUSES; k++) {
        if (!is_ruled_out(DISTURBED[k].cause, options)) {
            hypothesis.scale[hypothesis.count++] = DISTURBED[k];
        }
    }
    return hypothesis;
}

im_hypothesis im_hypothesis_exact_open(void)
{
    return (im_hypothesis){
        .count = 4,
        .scale = {DISTURBED[IM_CAUSE_DEPARTURE],
                  EXACT_GRADUATION,
                  {IM_CAUSE_YOUNG_MIGRATION, true, 0.003, 0.7},
                  {IM_CAUSE_FAMILY_MIGRATION, true, 0.001, 0.7}},
        .departure = IM_USUAL_DEPARTURE,
    };
}

/* Emigration looks like a hump in the hazard, so a large hump needs the user's word. */
im_hypothesis im_hypothesis_exact_closed(const im_fit_options *options)
{
    const im_scale_prior departure = {IM_CAUSE_DEPARTURE, false, options->closed ? 0.5 : 0.4,
                                      options->closed ? 0.8 : 0.25};
    return (im_hypothesis){
        .count = 2, .scale = {departure, EXACT_GRADUATION}, .departure = IM_ANY_DEPARTURE};
}

void im_hypothesis_prior(const im_hypothesis *hypothesis, double *centre, im_dense precision)
{
    const im_scale_prior *scale = hypothesis->scale;
    for (size_t j = 0; j < hypothesis->count; j++) {
        centre[j] = log(scale[j].median);
        for (size_t k = 0; k < hypothesis->count; k++) {
            const double correlation =
                scale[j].shared && scale[k].shared ? SHARED_CORRELATION : 0.0;
            im_dense_row(precision, j)[k] =
                scale[j].spread * scale[k].spread * (j == k ? 1.0 : correlation);
        }
    }
    im_dense_invert(precision);
}
