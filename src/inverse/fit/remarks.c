#include "inverse/fit/remarks.h"

#include "inverse/fit/age_list.h"
#include "inverse/fit/observations/estimates.h"
#include "inverse/fit/observations/measures.h"

#include <stdio.h>
#include <string.h>

static void remark_on_candidates(im_notes *notes, const im_fit *fit)
{
    char text[400] = "";
    for (size_t k = 0; k < fit->prior->count; k++) {
        const size_t used = strlen(text);
        if (fit->probability[k] >= 0.01) {
            snprintf(text + used, sizeof text - used, "%s%.100s (%.0f%%)", used > 0 ? " or " : "",
                     fit->prior->candidate[k].description, 100.0 * fit->probability[k]);
        }
    }
    const bool dated = !isnan(fit->problem.interval[0].covariates[0].value[IM_YEARS_SINCE_1950]);
    im_notes_add(notes, IM_REMARK, "the counts are taken as %s; the prior %s", text,
                 dated ? "uses their date, unless you give --ignore-date" : "ignores their date");
}

static bool has_child_mortality(const im_intercensal *interval)
{
    for (size_t e = 0; e < interval->estimates; e++) {
        const char *measure = interval->estimate[e].given->measure;
        const char *from = strchr(measure, 'q');
        if (strcmp(measure, "e0") == 0 || (from != NULL && strcmp(from, "q0") == 0)) {
            return true;
        }
    }
    return false;
}

/* The years of births whose survivors are compared. */
static double years_born(const im_grouping *grouping, int sex)
{
    double born = 0.0;
    for (size_t t = 0; t < grouping->targets.count; t++) {
        const im_cohort_group *target = &grouping->targets.group[t];
        if (target->sex == sex) {
            born += fmax(0.0, fmin(target->upper, 0.0) - target->lower);
        }
    }
    return born;
}

static void remark_on_births(im_notes *notes, const im_fit_problem *problem, int sex)
{
    double born = 0.0, years = 0.0;
    size_t unseen = 0, periods = 0;
    for (size_t i = 0; i < problem->intervals; i++) {
        const im_intercensal *interval = &problem->interval[i];
        const double own = years_born(&interval->projection.grouping, sex);
        born += own;
        years += im_counts_interval(&interval->counts);
        periods += interval->counts.births[sex].count;
        unseen += own < IM_SAME_AGE && !has_child_mortality(interval);
    }
    if (unseen > 0) {
        im_notes_add(notes, IM_REMARK,
                     "%s, so infant and child mortality come from the prior%s; --child-mortality "
                     "or --evidence would narrow the intervals",
                     periods == 0 ? "no births were given"
                                  : "the births cover no whole age group of the second census",
                     unseen < problem->intervals ? " in some intervals" : "");
    }
    if (born > IM_SAME_AGE && born < years - IM_SAME_AGE) {
        im_notes_add(notes, IM_REMARK, "the births can be used for %.3g of the %.3g years", born,
                     years);
    }
}

/* A series is described by its least resolved interval, and by its mean data share. */
static void remark_on_prior(im_notes *notes, const im_fit *fit, int sex)
{
    const size_t intervals = fit->problem.intervals;
    im_age_list ages = {0};
    double resolved = INFINITY;
    for (size_t i = 0; i < intervals; i++) {
        resolved = fmin(
            resolved, im_grouping_resolved_age(&fit->problem.interval[i].projection.grouping, sex));
    }
    im_notes_add(notes, IM_REMARK,
                 resolved > 70.0 - IM_SAME_AGE
                     ? "above age %.0f%s, %s rates close along a logistic (Kannisto) curve"
                     : "no cohort can be followed above age %.0f%s, so %s old-age rates fall back "
                       "on the model life table",
                 resolved, intervals > 1 ? " in some intervals" : "", im_sex_name(sex));
    for (size_t age = 0; age < IM_AGES; age++) {
        double share = 0.0;
        for (size_t i = 0; i < intervals; i++) {
            share += fit->with_cohorts[i].mean.data_share[im_unknown(sex, age)] / (double)intervals;
        }
        ages.has[age] = share < 0.5;
    }
    if (im_age_list_text(&ages)[0] != '\0') {
        im_notes_add(notes, IM_REMARK, "the prior, more than the data, decides %s rates at ages %s",
                     im_sex_name(sex), ages.text);
    }
}

static bool is_used(const im_fit_problem *problem, const im_outside_estimate *given)
{
    for (size_t i = 0; i < problem->intervals; i++) {
        for (size_t e = 0; e < problem->interval[i].estimates; e++) {
            if (problem->interval[i].estimate[e].given == given) {
                return true;
            }
        }
    }
    return false;
}

/* Estimates for other dates are usual in a file. One that is left out for any other reason, or a
 * file of which nothing is used, is a warning. */
static void remark_on_evidence(im_notes *notes, const im_fit_problem *problem,
                               const im_evidence *evidence)
{
    const im_counts span = {
        .date = {problem->interval[0].counts.date[IM_FIRST],
                 problem->interval[problem->intervals - 1].counts.date[IM_SECOND]}};
    const im_outside_estimate *unusable = NULL;
    size_t used = 0, unusables = 0;
    for (size_t e = 0; e < evidence->count; e++) {
        const im_outside_estimate *given = &evidence->row[e];
        if (is_used(problem, given)) {
            used++;
        } else if (im_bearing_by_period(given, &(im_count_series){1, &span}, 0) > 0.0 &&
                   unusables++ == 0) {
            unusable = given;
        }
    }
    if (unusable != NULL) {
        im_notes_add(notes, IM_WARNING, "%s: %s is not used%s: it needs %s", unusable->place,
                     unusable->measure, unusables > 1 ? ", nor are some later rows" : "",
                     im_measure_find(unusable->measure, NULL)->needs);
    }
    const size_t outside = evidence->count - used - unusables;
    if (outside > 0) {
        im_notes_add(
            notes, used > 0 ? IM_REMARK : IM_WARNING,
            "the evidence has %zu estimate%s for dates outside %.7g to %.7g, which the fit "
            "does not use",
            outside, outside > 1 ? "s" : "", span.date[IM_FIRST], span.date[IM_SECOND]);
    }
}

void im_fit_add_remarks(im_notes *notes, const im_fit *fit, const im_evidence *evidence)
{
    remark_on_candidates(notes, fit);
    remark_on_evidence(notes, &fit->problem, evidence);
    for (size_t i = 0; i < fit->problem.intervals; i++) {
        if (fit->problem.interval[i].projection.grouping.heaped) {
            im_notes_add(notes, IM_REMARK, "ages are heaped, so the fit uses five-year groups");
        }
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (im_counts_have(&fit->problem.interval[0].counts, sex)) {
            remark_on_births(notes, &fit->problem, sex);
            remark_on_prior(notes, fit, sex);
        }
    }
}
