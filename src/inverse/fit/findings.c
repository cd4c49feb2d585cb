#include "inverse/fit/findings.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 200 };

static const double NOTABLE_MIGRATION = 0.02; /* of a cohort, over the interval */
static const double NOTABLE_COVERAGE = 0.01;
static const double NOTABLE_TERRITORY = 0.08;

/* Runs of ages, such as "0-14, 25-29, 85+". */
typedef struct {
    char text[TEXT_SIZE];
    double lower, upper; /* the run not yet written */
} age_list;

static void flush_run(age_list *list)
{
    const size_t used = strlen(list->text);
    const char *comma = used > 0 ? ", " : "";
    if (list->upper >= IM_AGES) {
        snprintf(list->text + used, TEXT_SIZE - used, "%s%.0f+", comma, list->lower);
    } else if (list->upper > list->lower + 1.5) {
        snprintf(list->text + used, TEXT_SIZE - used, "%s%.0f-%.0f", comma, list->lower,
                 list->upper - 1.0);
    } else if (list->upper > list->lower) {
        snprintf(list->text + used, TEXT_SIZE - used, "%s%.0f", comma, list->lower);
    }
}

static void add_ages(age_list *list, double lower, double upper)
{
    if (fabs(lower - list->upper) > IM_SAME_AGE) {
        flush_run(list);
        list->lower = fabs(lower);
    }
    list->upper = upper;
}

static void add_target(age_list *list, const im_grouping *grouping, size_t index)
{
    const im_cohort_group *target = &grouping->targets.group[index];
    add_ages(list, target->lower + grouping->interval, target->upper + grouping->interval);
}

static void warn_of_ratios_above_one(im_notes *notes, const im_projection *projection, int sex)
{
    const im_cohort_groups *targets = &projection->grouping.targets;
    age_list ages = {0};
    double largest = 0.0;
    for (size_t t = 0; t < targets->count; t++) {
        const double ratio = targets->group[t].count / projection->entrants[t];
        const double chance = sqrt(im_dense_row(projection->chance, t)[t]);
        if (targets->group[t].sex == sex && ratio > 1.0 + 2.0 * chance) {
            add_target(&ages, &projection->grouping, t);
            largest = fmax(largest, ratio);
        }
    }
    flush_run(&ages);
    if (largest > 0.0) {
        im_notes_add(notes, IM_WARNING,
                     "%s survival ratios are above one (up to %.3f) at ages %s in the second "
                     "census: immigration, better coverage or misstated ages outweigh deaths there",
                     im_sex_name(sex), largest, ages.text);
    }
}

static void warn_of_excess_emigration(im_notes *notes, const im_projection *projection, int sex)
{
    const im_cohort_groups *targets = &projection->grouping.targets;
    age_list ages = {0};
    for (size_t t = 0; t < targets->count; t++) {
        if (targets->group[t].sex == sex && projection->entrants[t] <= 0.0) {
            add_target(&ages, &projection->grouping, t);
        }
    }
    flush_run(&ages);
    if (ages.text[0] != '\0') {
        im_notes_add(
            notes, IM_WARNING,
            "the net emigration given exceeds the %s cohorts aged %s in the second census; "
            "check its sign and its units",
            im_sex_name(sex), ages.text);
    }
}

static void warn_of_outliers(im_notes *notes, const im_projection *projection, int sex)
{
    const im_cohort_groups *targets = &projection->grouping.targets;
    for (size_t t = 0; t < targets->count; t++) {
        if (targets->group[t].sex == sex && projection->set_aside[t]) {
            age_list ages = {0};
            add_target(&ages, &projection->grouping, t);
            flush_run(&ages);
            im_notes_add(notes, IM_WARNING,
                         "the second census has %.0f %ss aged %s where about %.0f are expected, so "
                         "the fit leaves them out; unless they migrated, check that count and the "
                         "same cohorts in the %s",
                         targets->group[t].count, im_sex_name(sex), ages.text,
                         projection->expected[t],
                         targets->group[t].upper < IM_SAME_AGE ? "births" : "first census");
        }
    }
}

static double migration_effect(const im_posterior *posterior, size_t target)
{
    return im_dense_row(posterior->effect, IM_CAUSE_YOUNG_MIGRATION)[target] +
           im_dense_row(posterior->effect, IM_CAUSE_FAMILY_MIGRATION)[target];
}

/* `sign` is 1 for immigration and -1 for emigration. */
static void warn_of_migration(im_notes *notes, const im_projection *projection,
                              const im_posterior *posterior, int sex, double sign)
{
    const im_cohort_groups *targets = &projection->grouping.targets;
    age_list ages = {0};
    double largest = 0.0;
    for (size_t t = 0; t < targets->count; t++) {
        const double moved = sign * expm1(migration_effect(posterior, t));
        if (targets->group[t].sex == sex && moved > NOTABLE_MIGRATION) {
            add_target(&ages, &projection->grouping, t);
            largest = fmax(largest, moved);
        }
    }
    flush_run(&ages);
    if (largest > 0.0) {
        im_notes_add(
            notes, IM_WARNING,
            "likely net %s of %ss aged %s in the second census, up to %.0f%% of a cohort%s",
            sign > 0.0 ? "immigration" : "emigration", im_sex_name(sex), ages.text, 100.0 * largest,
            projection->migration_given[sex] ? ", beyond the migration given"
                                             : "; --migration would narrow the intervals");
    }
}

/* The residual nearest to zero among the cohorts that reach ages 5 to 70, or 0 if their signs
 * differ. Migration favours some ages; a new border moves them all. */
static double common_residual(const im_projection *projection)
{
    const im_grouping *grouping = &projection->grouping;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t t = 0; t < grouping->targets.count; t++) {
        const double age = grouping->targets.group[t].lower + grouping->interval;
        if (age >= 5.0 && age < 70.0) {
            lowest = fmin(lowest, projection->residual[t]);
            highest = fmax(highest, projection->residual[t]);
        }
    }
    return highest < lowest ? 0.0 : lowest > 0.0 ? lowest : fmin(highest, 0.0);
}

static void warn_of_coverage(im_notes *notes, const im_projection *projection,
                             const im_posterior *posterior)
{
    const double *effect = im_dense_row(posterior->effect, IM_CAUSE_COVERAGE);
    const double coverage = (effect[0] + effect[posterior->effect.columns - 1]) / 2.0;
    const double common = common_residual(projection);
    if (fabs(common) > NOTABLE_TERRITORY) {
        im_notes_add(notes, IM_WARNING,
                     "every cohort from childhood to age 70 is at least %.0f%% %s than its "
                     "survivors should be: likely a change of territory, or of who is counted; "
                     "compare like with like, or give the ratio with --coverage",
                     100.0 * fabs(expm1(common)), common > 0.0 ? "larger" : "smaller");
    } else if (fabs(coverage) > NOTABLE_COVERAGE) {
        im_notes_add(notes, IM_WARNING,
                     "likely a change of coverage: the second census seems %.1f%% %s complete than "
                     "the first; if a post-enumeration survey gives the ratio, use --coverage",
                     100.0 * fabs(expm1(coverage)), coverage > 0.0 ? "more" : "less");
    }
}

static void warn_of_misfit(im_notes *notes, const im_fit_options *options,
                           const im_posterior *posterior)
{
    const double miscount = posterior->scale[IM_CAUSE_MISCOUNT];
    if (miscount > (options->closed ? 0.01 : 0.03)) {
        im_notes_add(notes, IM_WARNING,
                     "cohorts stray from any smooth mortality by about %.0f%%: %s",
                     100.0 * miscount,
                     options->closed ? "likely migration or miscounts, so --closed may be wrong"
                                     : "ages are misstated or coverage varies with age, so the "
                                       "estimate leans on the model life table");
    }
}

static void remark_on_sources(im_notes *notes, const im_counts *counts, const im_grouping *grouping,
                              int sex)
{
    double born = 0.0; /* the years of births whose survivors are compared */
    for (size_t t = 0; t < grouping->targets.count; t++) {
        const im_cohort_group *target = &grouping->targets.group[t];
        if (target->sex == sex) {
            born += fmax(0.0, fmin(target->upper, 0.0) - target->lower);
        }
    }
    if (born < IM_SAME_AGE) {
        im_notes_add(notes, IM_REMARK,
                     "%s, so infant and child mortality come from the prior, a model life table",
                     counts->births[sex].count == 0
                         ? "no births were given"
                         : "the births cover no whole age group of the second census");
    } else if (born < grouping->interval - IM_SAME_AGE) {
        im_notes_add(notes, IM_REMARK, "the births can be used for %.3g of the %.3g years", born,
                     grouping->interval);
    }
    const double resolved = im_grouping_resolved_age(grouping, sex);
    im_notes_add(notes, IM_REMARK,
                 resolved > 70.0 - IM_SAME_AGE
                     ? "above age %.0f, %s rates close along a logistic (Kannisto) curve"
                     : "no cohort can be followed above age %.0f, so %s "
                       "old-age rates fall back on the model life table",
                 resolved, im_sex_name(sex));
}

static void remark_on_prior(im_notes *notes, const im_posterior *posterior, int sex)
{
    age_list ages = {0};
    for (size_t age = 0; age < IM_AGES; age++) {
        if (posterior->data_share[im_unknown(sex, age)] < 0.5) {
            add_ages(&ages, (double)age, (double)age + 1.0);
        }
    }
    flush_run(&ages);
    if (ages.text[0] != '\0') {
        im_notes_add(notes, IM_REMARK, "the prior, more than the data, decides %s rates at ages %s",
                     im_sex_name(sex), ages.text);
    }
}

void im_fit_add_findings(im_notes *notes, const im_counts *counts, const im_fit_options *options,
                         const im_projection *projection, const im_posterior *posterior)
{
    if (projection->grouping.heaped) {
        im_notes_add(notes, IM_REMARK, "ages are heaped, so the fit uses five-year groups");
    }
    warn_of_coverage(notes, projection, posterior);
    warn_of_misfit(notes, options, posterior);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (im_counts_have(counts, sex)) {
            warn_of_outliers(notes, projection, sex);
            warn_of_excess_emigration(notes, projection, sex);
            warn_of_ratios_above_one(notes, projection, sex);
            warn_of_migration(notes, projection, posterior, sex, 1.0);
            warn_of_migration(notes, projection, posterior, sex, -1.0);
            remark_on_sources(notes, counts, &projection->grouping, sex);
            remark_on_prior(notes, posterior, sex);
        }
    }
}
