/* What is wrong with the censuses, by what the fit puts down to each cause. */
#include "inverse/fit/findings/finding.h"
#include "inverse/fit/observations/measures.h"

/* The sizes at which each flaw is a warning. */
static const double GRAVE_TERRITORY = 0.08;   /* of every cohort */
static const double GRAVE_COVERAGE = 0.02;    /* of the census */
static const double GRAVE_MIGRATION = 0.1;    /* of a cohort, in ten years or more */
static const double GRAVE_STRAY = 0.08;       /* the root mean square, over all persons */
static const double GRAVE_OLD_SURPLUS = 0.35; /* of the survivors to 75 and over */
static const double GRAVE_GAIN = 0.25;        /* of a cohort that grew */
static const double GRAVE_UNKNOWN = 0.05;     /* of one sex in a census */

static double effect_of(const im_subject *of, im_flaw which, size_t target)
{
    static const im_flaw FLAW[IM_CAUSES] = {[IM_CAUSE_YOUNG_MIGRATION] = IM_FLAW_IMMIGRATION,
                                            [IM_CAUSE_FAMILY_MIGRATION] = IM_FLAW_IMMIGRATION,
                                            [IM_CAUSE_COVERAGE] = IM_FLAW_COVERAGE,
                                            [IM_CAUSE_MISSED_CHILDREN] = IM_FLAW_MISSED_CHILDREN,
                                            [IM_CAUSE_OLD_AGE_MISCOUNT] = IM_FLAW_OVERSTATED,
                                            [IM_CAUSE_SMALL_NUMBERS] = IM_FLAWS};
    double sum = 0.0;
    for (im_cause cause = IM_CAUSE_GRADUATION; cause < IM_CAUSES; cause++) {
        sum += FLAW[cause] == which ? im_dense_row(of->mixture->mean.effect, cause)[target] : 0.0;
    }
    return sum;
}

/* Whether most of the weight is with candidates whose interval lies wholly on one side of zero. */
static bool is_clear(const im_subject *of, size_t by_product, double sign)
{
    double weight = 0.0;
    for (size_t k = 0; k < of->mixture->count; k++) {
        const im_uncertain own = of->mixture->part[k]->by_product[by_product];
        weight += sign * own.lower > 0.0 && sign * own.upper > 0.0 ? of->mixture->weight[k] : 0.0;
    }
    return weight > 0.5;
}

bool im_trusts_coverage(const im_subject *of)
{
    return im_rules_out(of, IM_CAUSE_COVERAGE) && isnan(of->fit->problem.options->coverage);
}

void im_find_excess_emigration(const im_subject *of, im_finding *found)
{
    im_cohort_list list = {0};
    for (size_t t = 0; t < of->targets->count; t++) {
        if (of->projection->entrants[t] <= 0.0) {
            im_add_target(&list, of, t);
            found->size++;
        }
    }
    im_say(
        found,
        "the net emigration given exceeds the %s cohorts aged %s in the second census; check its "
        "sign and its units",
        im_sexes_named(&list, false), im_age_list_text(&list.ages));
}

void im_find_unknown_ages(const im_subject *of, im_finding *found)
{
    const im_counts *counts = &of->interval->counts;
    for (int date = 0; date < IM_DATES; date++) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            const im_bins *groups = &counts->population[date][sex];
            const double share = groups->unknown / im_bins_total(groups);
            if (share > GRAVE_UNKNOWN * found->size) {
                *found = (im_finding){.size = share / GRAVE_UNKNOWN};
                im_say(found,
                       "%.0f%% of the %ss counted in %.0f are of unknown age; the fit spreads them "
                       "in proportion, though most are usually adults",
                       100.0 * share, im_sex_name(sex), floor(counts->date[date]));
            }
        }
    }
}

/* Too many of the very old are usual, and harmless unless they are a real share of the people. */
void im_find_outliers(const im_subject *of, im_finding *found)
{
    const double very_old = 85.0, harmless = 0.005;
    double surplus = 0.0, persons = 0.0;
    bool born = true, overstated = true;
    for (size_t t = 0; t < of->targets->count; t++) {
        const im_cohort_group *target = &of->targets->group[t];
        const double expected = of->projection->expected[t];
        persons += target->count;
        if (of->projection->set_aside[t]) {
            im_cohort_list list = {0};
            im_add_target(&list, of, t);
            im_say(found, "%s %.0f %ss aged %.12s where about %.0f are expected",
                   found->size++ > 0.0 ? ", and" : "the second census has", target->count,
                   im_sex_name(target->sex), im_age_list_text(&list.ages), expected);
            born = born && target->upper < IM_SAME_AGE;
            overstated = overstated && im_lowest_age(of, t) >= very_old && target->count > expected;
            surplus += target->count - expected;
        }
    }
    im_say(found, ", so the fit leaves them out; ");
    if (overstated) {
        im_say(found, "likely overstated ages, or unknown ones put in the last group");
        found->size = fmin(found->size, fmax(IM_REMARKABLE, surplus / (harmless * persons)));
    } else {
        im_say(found, "unless they migrated, check that count and the same cohorts in the %s",
               born ? "births" : "first census");
    }
}

/* The residual nearest to zero among the cohorts that reach ages 5 to 70, or 0 if their signs
 * differ. Migration favours some ages; a new border moves them all. */
static double common_residual(const im_subject *of)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t t = 0; t < of->targets->count; t++) {
        if (im_lowest_age(of, t) >= 5.0 && im_lowest_age(of, t) < 70.0) {
            lowest = fmin(lowest, of->projection->residual[t]);
            highest = fmax(highest, of->projection->residual[t]);
        }
    }
    return highest < lowest ? 0.0 : lowest > 0.0 ? lowest : fmin(highest, 0.0);
}

bool im_territory_changed(const im_subject *of)
{
    return fabs(common_residual(of)) > GRAVE_TERRITORY;
}

static bool has_survey_of_coverage(const im_intercensal *interval)
{
    for (size_t e = 0; e < interval->estimates; e++) {
        if (interval->estimate[e].measure->observe == im_coverage_observe) {
            return true;
        }
    }
    return false;
}

void im_find_change_of_coverage(const im_subject *of, im_finding *found)
{
    const double coverage = of->mixture->mean.by_product[IM_LOG_COVERAGE].value;
    const double common = common_residual(of);
    if (fabs(common) > log(5.0)) {
        found->size = fabs(common) / GRAVE_COVERAGE;
        im_say(found,
               "every cohort from childhood to age 70 is at least %.0f times too %s for its "
               "survivors: check that the censuses count the same population in the same units",
               exp(fabs(common)), common > 0.0 ? "large" : "small");
    } else if (im_territory_changed(of)) {
        found->size = fabs(common) / GRAVE_COVERAGE;
        im_say(
            found,
            "every cohort from childhood to age 70 is at least %.0f%% %s than its survivors should "
            "be: likely a change of territory or of who is counted, or %s; check the dates, and "
            "give any known coverage or migration",
            100.0 * fabs(expm1(common)), common > 0.0 ? "larger" : "smaller",
            common > 0.0 ? "mass immigration"
                         : "mass emigration, or a crisis whose deaths the estimate leaves out");
    } else if (isnan(of->fit->problem.options->coverage) &&
               is_clear(of, IM_LOG_COVERAGE, coverage)) {
        found->size = fabs(coverage) / GRAVE_COVERAGE;
        im_say(found,
               "likely a change of coverage: the second census seems %.1f%% %s complete than the "
               "first%s",
               100.0 * fabs(expm1(coverage)), coverage > 0.0 ? "more" : "less",
               has_survey_of_coverage(of->interval)
                   ? ", by the counts and the evidence together"
                   : "; a post-enumeration survey, given as --evidence, would settle it");
    }
}

/* Those aged 75 and over, against the survivors whom the fit expects if their ages are right. */
static double old_age_surplus(const im_subject *of)
{
    double counted = 0.0, expected = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        if (im_lowest_age(of, t) > 74.0 && !of->projection->set_aside[t]) {
            counted += of->targets->group[t].count;
            expected += of->projection->expected[t] * exp(effect_of(of, IM_FLAW_IMMIGRATION, t) +
                                                          effect_of(of, IM_FLAW_COVERAGE, t));
        }
    }
    return expected > 0.0 && counted > expected + 4.0 * sqrt(expected) ? counted / expected - 1.0
                                                                       : 0.0;
}

/* The root mean square of a flaw's effect, over all persons. */
static double spread_of(const im_subject *of, im_flaw which)
{
    double squares = 0.0, persons = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double expected = of->projection->set_aside[t] ? 0.0 : of->projection->expected[t];
        squares += expected * pow(effect_of(of, which, t), 2.0);
        persons += expected;
    }
    return sqrt(squares / persons);
}

void im_find_misstatement(const im_subject *of, im_finding *found)
{
    const bool closed = of->fit->problem.options->closed;
    const double stray = spread_of(of, IM_FLAW_MISSTATED), surplus = old_age_surplus(of);
    const bool migrates = spread_of(of, IM_FLAW_IMMIGRATION) > 2.0 * stray;
    const double strays = stray / (closed ? 0.01 : GRAVE_STRAY);
    found->size = fmax(strays, surplus / GRAVE_OLD_SURPLUS);
    im_say(found, "likely %s: ",
           strays < IM_REMARKABLE ? "overstated ages"
           : closed               ? "migration or miscounts, so --closed may be wrong"
           : migrates             ? "misstated ages, or migration at unusual ages"
                                  : "misstated ages");
    if (strays >= IM_REMARKABLE) {
        im_say(found, "cohorts stray from any smooth mortality by about %.0f%%", 100.0 * stray);
    }
    if (surplus >= IM_REMARKABLE * GRAVE_OLD_SURPLUS) {
        im_say(found, "%s%.1f times as many are counted at ages 75+ as should have survived",
               strays >= IM_REMARKABLE ? ", and " : "", 1.0 + surplus);
    }
    im_say(found, "%s",
           found->size >= 1.0 && !closed ? ", so the estimate leans on the prior" : "");
}

/* Only where the interval of a sex's net migration excludes zero. It takes more to move an estimate
 * that already distrusts the ages, but emigration may hide deaths. */
static void find_migration(const im_subject *of, double sign, im_finding *found)
{
    const double slight = 0.02;
    im_cohort_list list = {0};
    double largest = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double moved = sign * expm1(effect_of(of, IM_FLAW_IMMIGRATION, t));
        if (moved > slight &&
            is_clear(of, IM_MIGRATION_RATE + (size_t)of->targets->group[t].sex, sign)) {
            im_add_target(&list, of, t);
            largest = fmax(largest, moved);
        }
    }
    const bool *given = of->projection->migration_given;
    const bool or_coverage = im_trusts_coverage(of) && sign * common_residual(of) > slight / 4.0;
    const double decades = fmax(0.4, fmin(1.0, of->projection->grouping.interval / 10.0));
    const double distrust = im_rules_out(of, IM_CAUSE_MISSTATEMENT) ? 1.0 : sign < 0.0 ? 1.5 : 2.5;
    found->size = largest / (or_coverage ? slight : GRAVE_MIGRATION * distrust * decades);
    found->size =
        im_trusts_coverage(of) ? fmax(found->size, largest / (2.0 * slight)) : found->size;
    found->size = im_territory_changed(of) ? 0.0 : found->size;
    im_say(found, "likely net %s of %s aged %s in the second census, up to %.0f%% of a cohort%s",
           sign > 0.0 ? "immigration" : "emigration", im_sexes_named(&list, true),
           im_age_list_text(&list.ages), 100.0 * largest,
           given[IM_MALE] || given[IM_FEMALE] ? ", beyond the migration given" : "");
    if (or_coverage) {
        im_say(found,
               "; if instead that census is %s complete than the first, the estimated mortality is "
               "too %s: give --coverage or --prior raw",
               sign > 0.0 ? "more" : "less", sign > 0.0 ? "low" : "high");
    } else if (sign < 0.0 && found->size >= 1.0) {
        im_say(found, "; if they died instead, the estimated mortality is too low");
    }
}

void im_find_immigration(const im_subject *of, im_finding *found)
{
    find_migration(of, 1.0, found);
}

void im_find_emigration(const im_subject *of, im_finding *found)
{
    find_migration(of, -1.0, found);
}

im_flaw im_find_growth(const im_subject *of, im_finding *found)
{
    double gained[IM_FLAWS] = {0};
    im_cohort_list list = {0};
    double largest = 1.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double ratio = of->targets->group[t].count / of->projection->entrants[t];
        if (!of->projection->set_aside[t] && isfinite(ratio) &&
            ratio > 1.0 + 2.0 * sqrt(im_dense_row(of->projection->chance, t)[t])) {
            im_add_target(&list, of, t);
            largest = fmax(largest, ratio);
            for (im_flaw k = 0; k < IM_FLAWS; k++) {
                gained[k] += effect_of(of, k, t) * of->projection->expected[t];
            }
        }
    }
    /* Badly misstated ages can imitate any migration that is not clear by itself. */
    if (spread_of(of, IM_FLAW_MISSTATED) > GRAVE_STRAY &&
        !is_clear(of, IM_MIGRATION_RATE + IM_MALE, 1.0) &&
        !is_clear(of, IM_MIGRATION_RATE + IM_FEMALE, 1.0)) {
        gained[IM_FLAW_IMMIGRATION] = -INFINITY;
    }
    im_flaw likeliest = IM_FLAW_MISSTATED;
    for (im_flaw k = 0; k < IM_FLAWS; k++) {
        likeliest = gained[k] > gained[likeliest] ? k : likeliest;
    }
    found->size = (largest - 1.0) / GRAVE_GAIN + (largest > 1.0 && im_trusts_coverage(of));
    im_say(found, "%s survival ratios are above one (up to %.3f) at ages %s",
           im_sexes_named(&list, false), largest, im_age_list_text(&list.ages));
    return likeliest;
}
