/* The figures by which a demographer judges a life table: their true values, and an estimate's
 * errors. */
#ifndef IM_STUDY_INDICATORS_H
#define IM_STUDY_INDICATORS_H

#include "core/record.h"
#include "io/scenario/scenario.h"

enum { IM_INDICATORS = 4 };

/* Of one indicator. A mean over replicates makes them the bias, the mean absolute error, the share
 * of intervals that hold the truth, and the intervals' mean width. */
enum {
    IM_SIGNED_ERROR,
    IM_ABSOLUTE_ERROR,
    IM_HOLDS_TRUTH,
    IM_INTERVAL_WIDTH,
    IM_INDICATOR_MEASURES
};

/* As under "summary/SEX" in a result. */
const char *im_indicator_name(size_t indicator);
const char *im_indicator_units(size_t indicator);

/* By adaptive quadrature of the formula of a sex's hazard, so that no grid enters. NaN if there is
 * no such formula, or nobody lives to the indicator's ages. Counts show all deaths, so
 * for them it is NaN too if the formula leaves some out. */
void im_true_indicators(im_scenario *scenario, int sex, double max_age, bool of_all_deaths,
                        double truth[IM_INDICATORS]);

/* Fills IM_INDICATORS rows of measures, with NaN for what the result does not estimate. */
void im_measure_indicators(const im_record *result, int sex, const double truth[IM_INDICATORS],
                           double *measures);

#endif
