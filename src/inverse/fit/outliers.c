#include "inverse/fit/outliers.h"

#include <gsl/gsl_statistics_double.h>

/* With fewer targets, or more outliers, there is no telling which counts are the sound ones. */
enum { FEWEST_TARGETS = 6, MOST_OUTLIERS = 2 };

static const double GROSS_RATIO = 1.5;
static const double GROSS_DEVIATIONS = 8.0; /* median absolute deviations */

/* Allows for chance, and for a hazard that is far from the model table's. */
static bool is_gross(const im_projection *projection, size_t target, double centre, double spread)
{
    /* Far into a broad source, the projected count is itself a guess. */
    const im_cohort_group *group = projection->grouping.targets.group;
    if (target > 0 && group[target - 1].sex == group[target].sex &&
        projection->starts_broad[target - 1] && projection->starts_broad[target]) {
        return false;
    }
    const double allowance = 4.0 / sqrt(projection->expected[target]) +
                             4.0 * sqrt(im_dense_row(projection->chance, target)[target]) +
                             0.75 * fabs(projection->cumulative_hazard[target]);
    return fabs(projection->residual[target] - centre) >
           fmax(log(GROSS_RATIO), GROSS_DEVIATIONS * spread) + allowance;
}

/* Judges the targets first, ..., end - 1, which are those of one sex, against their median. */
static void judge(im_projection *projection, size_t first, size_t end, bool keep_born)
{
    double *work = projection->scratch;
    for (size_t t = first; t < end; t++) {
        work[t - first] = projection->residual[t];
    }
    const double centre = gsl_stats_median(work, 1, end - first);
    for (size_t t = first; t < end; t++) {
        work[t - first] = fabs(projection->residual[t] - centre);
    }
    const double spread = gsl_stats_median(work, 1, end - first);
    size_t outliers = 0;
    for (size_t t = first; t < end; t++) {
        outliers += is_gross(projection, t, centre, spread);
    }
    for (size_t t = first; t < end && outliers <= MOST_OUTLIERS; t++) {
        projection->set_aside[t] = is_gross(projection, t, centre, spread) &&
                                   !(keep_born && im_share_born(projection, t) > 0.0);
    }
}

void im_set_outliers_aside(im_projection *projection, const double *logits, bool keep_born)
{
    const im_cohort_groups *targets = &projection->grouping.targets;
    double hazard[IM_UNKNOWNS];
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        hazard[i] = im_hazard_of_logit(logits[i]);
    }
    im_project(projection, hazard);
    size_t end = 0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const size_t first = end;
        while (end < targets->count && targets->group[end].sex == sex) {
            end++;
        }
        if (end - first >= FEWEST_TARGETS) {
            judge(projection, first, end, keep_born);
        }
    }
}
