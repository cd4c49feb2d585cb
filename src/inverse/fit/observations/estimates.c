/* An estimate differs from the fit's value for its interval by its own error, and by what changed
 * between its period and the interval: a trend, and the fluctuations of single years. */
#include "inverse/fit/observations/estimates.h"

#include "inverse/fit/observations/measures.h"
#include "numerics/normal.h"

#include <string.h>

enum { MOST_ESTIMATES = 1000 }; /* of one interval */

/* Estimates of one measure mostly share their source or their method, so that ten yearly ones do
 * not weigh ten times as much as one. Two of them share this part of the smaller variance: a fixed
 * correlation would give a vague estimate a negative weight beside a precise one. */
static const double SHARED_ERROR = 0.5;

static const double TREND_DEVIATION = 0.7; /* relative to the usual trend */
static const double SLIVER = 0.25;         /* of the period or the interval, whichever is shorter */
static const double LEAST_DEVIATION = 0.01; /* relative to the measure's usual one */
static const double TOTAL_DEVIATION = 0.25; /* relative to a total, besides the usual one */
static const double TOTAL_FLUCTUATION = 1.5;

typedef struct {
    double from, to;
} period;

/* An instant stands for the year about it. */
static period period_of(const im_outside_estimate *estimate)
{
    const double middle = im_estimate_middle(estimate);
    return estimate->to > estimate->from ? (period){estimate->from, estimate->to}
                                         : (period){middle - 0.5, middle + 0.5};
}

static period common(period one, period other)
{
    return (period){fmax(one.from, other.from), fmin(one.to, other.to)};
}

static double length(period of)
{
    return fmax(0.0, of.to - of.from);
}

static period between_censuses(const im_counts *counts)
{
    return (period){counts->date[IM_FIRST], counts->date[IM_SECOND]};
}

double im_bearing_by_period(const im_outside_estimate *estimate, const im_count_series *series,
                            size_t index)
{
    const period own = period_of(estimate);
    const period interval = between_censuses(&series->interval[index]);
    const double within = length(common(own, interval));
    return within >= SLIVER * fmin(length(own), length(interval)) ? within / length(own) : 0.0;
}

double im_estimate_unlink(const im_weighed_estimate *estimate, double linked)
{
    return estimate->unit * estimate->measure->link->invert(linked);
}

/* An end that a logarithm cannot show, such as a probability of 0, is as far as the other end, and
 * at least a factor e away. */
static double reach_of(double own, double other)
{
    return isfinite(own) ? own : fmax(1.0, other);
}

static double deviation_of(const im_weighed_estimate *estimate)
{
    const im_outside_measure *measure = estimate->measure;
    const double below =
        estimate->value - measure->link->apply(estimate->given->lower / estimate->unit);
    const double above =
        measure->link->apply(estimate->given->upper / estimate->unit) - estimate->value;
    const double width = reach_of(below, above) + reach_of(above, below);
    if (isnan(estimate->given->lower)) {
        return measure->deviation +
               (measure->is_total ? TOTAL_DEVIATION * fabs(estimate->value) : 0);
    }
    return isfinite(below) || isfinite(above)
               ? fmax(width / (2.0 * IM_NORMAL_95), LEAST_DEVIATION * measure->deviation)
               : 100.0 * measure->deviation;
}

static void add_estimate(im_intercensal *interval, const im_outside_estimate *given, double share,
                         im_pool *pool)
{
    im_weighed_estimate added = {given, im_measure_find(given->measure, NULL), share, .unit = 1.0};
    if (added.measure->is_total) {
        added.unit = length(period_of(given)) * im_mean_population(interval, given->sex);
    }
    added.value = added.measure->link->apply(given->value / added.unit);
    added.deviation = deviation_of(&added);
    im_weighed_estimate *all =
        im_pool_extend(pool, interval->estimate, interval->estimates, sizeof added);
    if (all != NULL) {
        all[interval->estimates++] = added;
        interval->estimate = all;
    }
}

im_status im_estimates_weigh(im_intercensal *intervals, const im_count_series *series,
                             const im_evidence *evidence, im_pool *pool, im_error *error)
{
    for (size_t e = 0; e < evidence->count; e++) {
        const im_outside_estimate *given = &evidence->row[e];
        const im_status status = im_outside_estimate_check(given, error);
        if (status != IM_OK) {
            return status;
        }
        im_measure_bearing *bearing = im_measure_find(given->measure, NULL)->bearing;
        double total = 0.0;
        for (size_t i = 0; i < series->intervals; i++) {
            total += bearing(given, series, i);
        }
        for (size_t i = 0; i < series->intervals; i++) {
            const double share = bearing(given, series, i);
            if (share > 0.0 && intervals[i].estimates == MOST_ESTIMATES) {
                return im_fail(error, IM_BAD_INPUT,
                               "%s: more than the limit of %d estimates bear on one interval",
                               given->place, MOST_ESTIMATES);
            }
            if (share > 0.0) {
                add_estimate(&intervals[i], given, share / total, pool);
            }
        }
    }
    return pool->failed ? im_fail_memory(error) : IM_OK;
}

im_status im_estimates_check_options(const im_intercensal *intervals, size_t count,
                                     const im_fit_options *options, im_error *error)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t e = 0; e < intervals[i].estimates; e++) {
            const im_weighed_estimate *estimate = &intervals[i].estimate[e];
            const im_outside_estimate *given = estimate->given;
            const char *conflict = estimate->measure->conflict != NULL
                                       ? estimate->measure->conflict(given, options)
                                       : NULL;
            if (conflict != NULL) {
                return im_fail(error, IM_BAD_OPTION, "%s: %s is %g, but %s; drop one", given->place,
                               given->measure, given->value, conflict);
            }
        }
    }
    return IM_OK;
}

size_t im_estimates_rows(const im_intercensal *interval)
{
    size_t rows = 0;
    for (size_t e = 0; e < interval->estimates; e++) {
        rows += interval->estimate[e].measure->observe != NULL;
    }
    return rows;
}

static bool are_alike(const im_weighed_estimate *one, const im_weighed_estimate *other)
{
    return strcmp(one->given->measure, other->given->measure) == 0;
}

/* A total varies from year to year by about its own size. */
static double yearly_variance(const im_intercensal *interval, const im_weighed_estimate *estimate)
{
    double squares = 0.0;
    double count = 0.0;
    for (size_t e = 0; estimate->measure->is_total && e < interval->estimates; e++) {
        if (are_alike(estimate, &interval->estimate[e])) {
            squares += pow(TOTAL_FLUCTUATION * interval->estimate[e].value, 2.0);
            count++;
        }
    }
    return pow(estimate->measure->fluctuation, 2.0) + (count > 0.0 ? squares / count : 0.0);
}

/* The covariance of two periods' means less the interval's, for years that fluctuate independently
 * with variance 1. Periods that fill the interval thus give its mean exactly. */
static double fluctuation_between(period one, period other, period interval)
{
    return length(common(one, other)) / (length(one) * length(other)) +
           (1.0 - length(common(one, interval)) / length(one) -
            length(common(other, interval)) / length(other)) /
               length(interval);
}

static double own_variance(const im_weighed_estimate *estimate)
{
    return estimate->deviation * estimate->deviation / estimate->share;
}

static void add_errors(const im_intercensal *interval, const im_weighed_estimate *one,
                       const double *drift)
{
    const double yearly = yearly_variance(interval, one);
    double *row = im_dense_row(interval->design.fixed, one->row);
    for (size_t e = 0; e < interval->estimates; e++) {
        const im_weighed_estimate *other = &interval->estimate[e];
        if (are_alike(one, other)) {
            row[other->row] =
                (one == other ? 1.0 : SHARED_ERROR) * fmin(own_variance(one), own_variance(other)) +
                pow(TREND_DEVIATION, 2.0) * drift[one - interval->estimate] * drift[e] +
                (one->given->sex == other->given->sex ? yearly : 0.0) *
                    fluctuation_between(period_of(one->given), period_of(other->given),
                                        between_censuses(&interval->counts));
        }
    }
}

void im_estimates_linearise(im_intercensal *interval, const im_linearisation *about, size_t first)
{
    double drift[MOST_ESTIMATES] = {0};
    size_t row = first;
    for (size_t e = 0; e < interval->estimates; e++) {
        im_weighed_estimate *estimate = &interval->estimate[e];
        if (estimate->measure->observe != NULL) {
            estimate->row = row++;
            const im_prediction predicted = estimate->measure->observe(interval, estimate, about);
            interval->design.residual[estimate->row] = estimate->value - predicted.value;
            estimate->direction[estimate->row] = 1.0;
            drift[e] = predicted.drift;
        }
    }
    for (size_t e = 0; e < interval->estimates; e++) {
        if (interval->estimate[e].measure->observe != NULL) {
            add_errors(interval, &interval->estimate[e], drift);
        }
    }
}

void im_estimates_discount(im_intercensal *interval, bool discounted)
{
    const double widening = 1000.0;
    for (size_t e = 0; e < interval->estimates; e++) {
        im_weighed_estimate *estimate = &interval->estimate[e];
        estimate->discount = discounted ? pow(widening * estimate->measure->deviation, 2.0) : 0.0;
    }
}

/* Alike estimates that have no rows of their own share one direction, and so one discount. */
void im_estimates_add_discounts(const im_intercensal *interval)
{
    for (size_t e = 0; e < interval->estimates; e++) {
        const im_weighed_estimate *estimate = &interval->estimate[e];
        bool is_added = estimate->discount == 0.0;
        for (size_t k = 0; k < e && !is_added && estimate->measure->observe == NULL; k++) {
            is_added = are_alike(estimate, &interval->estimate[k]);
        }
        if (!is_added) {
            im_dense_add_outer(interval->design.fixed, estimate->discount, estimate->direction,
                               estimate->direction);
        }
    }
}
