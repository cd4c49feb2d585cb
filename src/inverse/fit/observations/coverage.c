/* An outside estimate of coverage, as from a post-enumeration survey. One that is dated at a census
 * is the share that it counted. One that runs from a census to the next is their ratio. */
#include "inverse/fit/observations/estimates.h"
#include "inverse/fit/observations/measures.h"

#include <stdint.h>

static const double NEAR = 1.0; /* years */

static bool is_relative(const im_outside_estimate *estimate)
{
    return estimate->to - estimate->from > NEAR;
}

static size_t nearest_census(const im_count_series *series, double date)
{
    size_t nearest = 0;
    for (size_t j = 1; j <= series->intervals; j++) {
        if (fabs(im_series_date(series, j) - date) < fabs(im_series_date(series, nearest) - date)) {
            nearest = j;
        }
    }
    return fabs(im_series_date(series, nearest) - date) <= NEAR ? nearest : SIZE_MAX;
}

/* A census is observed in the interval that it ends, or if it is the first, that it begins. */
double im_coverage_bearing(const im_outside_estimate *estimate, const im_count_series *series,
                           size_t index)
{
    const size_t census = nearest_census(series, im_estimate_middle(estimate));
    const bool bears = is_relative(estimate) ? nearest_census(series, estimate->from) == index &&
                                                   nearest_census(series, estimate->to) == index + 1
                                             : census == index + 1 || (census == 0 && index == 0);
    return bears && (estimate->sex == IM_BOTH_SEXES ||
                     im_estimate_is_counted(estimate, &series->interval[index]));
}

const char *im_coverage_conflict(const im_outside_estimate *estimate, const im_fit_options *options)
{
    if (!isnan(options->coverage)) {
        return "--coverage fixes the coverage";
    }
    return options->closed && estimate->value != 1.0 ? "--closed takes the censuses as complete"
                                                     : NULL;
}

im_prediction im_coverage_observe(const im_intercensal *interval,
                                  const im_weighed_estimate *estimate,
                                  const im_linearisation *about)
{
    const im_outside_estimate *given = estimate->given;
    const double *date = interval->counts.date;
    const bool of_first = im_estimate_middle(given) <= (date[IM_FIRST] + date[IM_SECOND]) / 2.0;
    double value = 0.0;
    (void)about;
    if (is_relative(given) || of_first) {
        value +=
            im_describe_coverage(interval, IM_FIRST, given->sex, is_relative(given) ? -1.0 : 1.0,
                                 &interval->design, estimate->row);
    }
    if (is_relative(given) || !of_first) {
        value += im_describe_coverage(interval, IM_SECOND, given->sex, 1.0, &interval->design,
                                      estimate->row);
    }
    return (im_prediction){.value = value};
}
