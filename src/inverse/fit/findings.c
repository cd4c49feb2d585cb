#include "inverse/fit/findings.h"

#include "inverse/fit/age_list.h"
#include "inverse/fit/observations/estimates.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 640, MOST_NAMED_INTERVALS = 6 };

static const double NOTABLE_MIGRATION = 0.02; /* of a cohort, over the interval */
static const double NOTABLE_COVERAGE = 0.01;
static const double NOTABLE_TERRITORY = 0.08;
static const double NOTABLE_EXCESS = 2.8; /* standard deviations: once in 200 by chance */

typedef struct {
    const im_fit_options *options;
    const im_intercensal *interval;
    const im_projection *projection;
    const im_cohort_groups *targets;
    const im_posterior *posterior;
} subject;

/* Each returns 0 if it finds nothing. Otherwise it writes its text, and returns how bad that is. */
typedef double finder(const subject *of, char *text);

static void add_target(im_age_list *list, const subject *of, size_t index)
{
    const double interval = of->projection->grouping.interval;
    im_age_list_add(list, of->targets->group[index].lower + interval,
                    of->targets->group[index].upper + interval);
}

static const char *sexes_named(const bool found[IM_SEXES], bool plural)
{
    static const char *const NAMES[2][3] = {{"male", "female", "male and female"},
                                            {"males", "females", "males and females"}};
    return NAMES[plural][found[IM_MALE] && found[IM_FEMALE] ? 2 : found[IM_FEMALE]];
}

static double effect_on(const subject *of, im_cause cause, size_t target)
{
    return im_dense_row(of->posterior->effect, cause)[target];
}

static double migration_effect(const subject *of, size_t target)
{
    return effect_on(of, IM_CAUSE_YOUNG_MIGRATION, target) +
           effect_on(of, IM_CAUSE_FAMILY_MIGRATION, target);
}

static double misstatement_effect(const subject *of, size_t target)
{
    return effect_on(of, IM_CAUSE_MISSTATEMENT, target) + effect_on(of, IM_CAUSE_MISCOUNT, target) +
           effect_on(of, IM_CAUSE_GRADUATION, target);
}

static double find_ratios_above_one(const subject *of, char *text)
{
    static const char *const CAUSES[] = {"misstated ages", "immigration", "better coverage",
                                         "children missed the first time", "overstated ages"};
    double gained[sizeof CAUSES / sizeof *CAUSES] = {0}; /* persons */
    im_age_list ages = {0};
    bool found[IM_SEXES] = {false};
    double largest = 0.0;
    size_t likeliest = 0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double ratio = of->targets->group[t].count / of->projection->entrants[t];
        const double effects[] = {misstatement_effect(of, t), migration_effect(of, t),
                                  effect_on(of, IM_CAUSE_COVERAGE, t),
                                  effect_on(of, IM_CAUSE_MISSED_CHILDREN, t),
                                  effect_on(of, IM_CAUSE_OLD_AGE_MISCOUNT, t)};
        if (ratio > 1.0 + 2.0 * sqrt(im_dense_row(of->projection->chance, t)[t])) {
            add_target(&ages, of, t);
            found[of->targets->group[t].sex] = true;
            largest = fmax(largest, ratio);
            for (size_t k = 0; k < sizeof gained / sizeof *gained; k++) {
                gained[k] += effects[k] * of->projection->expected[t];
            }
        }
    }
    for (size_t k = 0; k < sizeof gained / sizeof *gained; k++) {
        likeliest = gained[k] > gained[likeliest] ? k : likeliest;
    }
    snprintf(text, TEXT_SIZE,
             "%s survival ratios are above one (up to %.3f) at ages %s in the second census; "
             "likeliest cause: %s",
             sexes_named(found, false), largest, im_age_list_text(&ages), CAUSES[likeliest]);
    return largest;
}

static double find_excess_emigration(const subject *of, char *text)
{
    im_age_list ages = {0};
    bool found[IM_SEXES] = {false};
    for (size_t t = 0; t < of->targets->count; t++) {
        if (of->projection->entrants[t] <= 0.0) {
            add_target(&ages, of, t);
            found[of->targets->group[t].sex] = true;
        }
    }
    snprintf(text, TEXT_SIZE,
             "the net emigration given exceeds the %s cohorts aged %s in the second census; check "
             "its sign and its units",
             sexes_named(found, false), im_age_list_text(&ages));
    return found[IM_MALE] + found[IM_FEMALE];
}

static double find_outliers(const subject *of, char *text)
{
    char groups[TEXT_SIZE / 2] = "";
    double count = 0.0;
    bool born = true;
    for (size_t t = 0; t < of->targets->count; t++) {
        const im_cohort_group *target = &of->targets->group[t];
        if (of->projection->set_aside[t]) {
            im_age_list ages = {0};
            const size_t used = strlen(groups);
            add_target(&ages, of, t);
            snprintf(groups + used, sizeof groups - used,
                     "%s%.0f %ss aged %.12s where about %.0f are expected",
                     used > 0 ? ", and " : "", target->count, im_sex_name(target->sex),
                     im_age_list_text(&ages), of->projection->expected[t]);
            born = born && target->upper < IM_SAME_AGE;
            count++;
        }
    }
    snprintf(text, TEXT_SIZE,
             "the second census has %s, so the fit leaves them out; unless they migrated, check "
             "that count and the same cohorts in the %s",
             groups, born ? "births" : "first census");
    return count;
}

/* Only where the interval of a sex's net migration excludes zero, or what was given. */
static double find_migration(const subject *of, char *text, double sign)
{
    im_age_list ages = {0};
    bool found[IM_SEXES] = {false};
    double largest = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const int sex = of->targets->group[t].sex;
        const im_uncertain rate = of->posterior->by_product[IM_MIGRATION_RATE + sex];
        const double moved = sign * expm1(migration_effect(of, t));
        if (moved > NOTABLE_MIGRATION && sign * rate.lower > 0.0 && sign * rate.upper > 0.0) {
            add_target(&ages, of, t);
            found[sex] = true;
            largest = fmax(largest, moved);
        }
    }
    const bool *given = of->projection->migration_given;
    snprintf(text, TEXT_SIZE,
             "likely net %s of %s aged %s in the second census, up to %.0f%% of a cohort%s",
             sign > 0.0 ? "immigration" : "emigration", sexes_named(found, true),
             im_age_list_text(&ages), 100.0 * largest,
             given[IM_MALE] || given[IM_FEMALE] ? ", beyond the migration given"
                                                : "; --migration would narrow the intervals");
    return largest;
}

static double find_immigration(const subject *of, char *text)
{
    return find_migration(of, text, 1.0);
}

static double find_emigration(const subject *of, char *text)
{
    return find_migration(of, text, -1.0);
}

/* The residual nearest to zero among the cohorts that reach ages 5 to 70, or 0 if their signs
 * differ. Migration favours some ages; a new border moves them all. */
static double common_residual(const subject *of)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double age = of->targets->group[t].lower + of->projection->grouping.interval;
        if (age >= 5.0 && age < 70.0) {
            lowest = fmin(lowest, of->projection->residual[t]);
            highest = fmax(highest, of->projection->residual[t]);
        }
    }
    return highest < lowest ? 0.0 : lowest > 0.0 ? lowest : fmin(highest, 0.0);
}

static double find_change_of_coverage(const subject *of, char *text)
{
    const im_uncertain coverage = of->posterior->by_product[IM_LOG_COVERAGE];
    const double common = common_residual(of);
    if (fabs(common) > NOTABLE_TERRITORY) {
        snprintf(text, TEXT_SIZE,
                 "every cohort from childhood to age 70 is at least %.0f%% %s than its survivors "
                 "should be: likely a change of territory, or of who is counted; compare like with "
                 "like, or give the ratio as coverage",
                 100.0 * fabs(expm1(common)), common > 0.0 ? "larger" : "smaller");
        return 1.0 + fabs(common);
    }
    snprintf(text, TEXT_SIZE,
             "likely a change of coverage: the second census seems %.1f%% %s complete than the "
             "first; a post-enumeration survey, given as --evidence, would settle it",
             100.0 * fabs(expm1(coverage.value)), coverage.value > 0.0 ? "more" : "less");
    const bool is_clear = coverage.lower * coverage.upper > 0.0 && isnan(of->options->coverage);
    return is_clear && fabs(coverage.value) > NOTABLE_COVERAGE ? fabs(coverage.value) : 0.0;
}

static double find_misstatement(const subject *of, char *text)
{
    double squares = 0.0, persons = 0.0, too_many = 0.0, old = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double expected = of->projection->set_aside[t] ? 0.0 : of->projection->expected[t];
        squares += expected * pow(misstatement_effect(of, t), 2.0);
        persons += expected;
        if (of->targets->group[t].upper + of->projection->grouping.interval > 71.0) {
            too_many += expected * effect_on(of, IM_CAUSE_OLD_AGE_MISCOUNT, t);
            old += expected;
        }
    }
    const double stray = sqrt(squares / persons);
    snprintf(text, TEXT_SIZE, "cohorts stray from any smooth mortality by about %.0f%%: %s%s",
             100.0 * stray,
             of->options->closed ? "likely migration or miscounts, so --closed may be wrong"
                                 : "likely misstated ages, so the estimate leans on the prior",
             too_many > 0.1 * old ? "; the old seem to overstate their ages" : "");
    return stray > (of->options->closed ? 0.01 : 0.03) ? stray : 0.0;
}

static double find_contradiction(const subject *of, char *text)
{
    size_t worst = 0, count = 0;
    for (size_t e = 0; e < of->interval->estimates; e++) {
        const double excess = fabs(im_dense_row(of->posterior->check, e)[IM_EXCESS]);
        worst = excess > fabs(im_dense_row(of->posterior->check, worst)[IM_EXCESS]) ? e : worst;
        count += excess > NOTABLE_EXCESS;
    }
    if (count == 0) {
        return 0.0;
    }
    const im_weighed_estimate *estimate = &of->interval->estimate[worst];
    const double *check = im_dense_row(of->posterior->check, worst);
    char more[64] = "";
    snprintf(more, count > 1 ? sizeof more : 0, "; so do %zu more rows", count - 1);
    snprintf(text, TEXT_SIZE,
             "%.200s: the evidence that %s is %.4g contradicts the counts%s, which give about "
             "%.3g; the fit weighs both, so check its value, date and units%s",
             estimate->given->place, estimate->given->measure, estimate->given->value,
             of->interval->estimates > 1 ? " and the other evidence" : "",
             im_estimate_unlink(estimate, check[IM_WITHOUT_IT]), more);
    return fabs(check[IM_EXCESS]);
}

static double apply(finder *find, const im_fit *fit, size_t index, char *text)
{
    const im_intercensal *interval = &fit->problem.interval[index];
    const subject of = {fit->problem.options, interval, &interval->projection,
                        &interval->projection.grouping.targets, &fit->with_cohorts[index].mean};
    return find(&of, text);
}

static void add_dates(char *text, const char *before, const im_fit *fit, size_t index)
{
    const double *date = fit->problem.interval[index].counts.date;
    const size_t used = strlen(text);
    snprintf(text + used, TEXT_SIZE - used, "%s%.0f-%.0f", before, floor(date[IM_FIRST]),
             floor(date[IM_SECOND]));
}

static void warn(im_notes *notes, finder *find, const im_fit *fit)
{
    char text[TEXT_SIZE], dates[TEXT_SIZE] = "", others[TEXT_SIZE] = "";
    size_t worst = 0, count = 0;
    double largest = 0.0;
    for (size_t i = 0; i < fit->problem.intervals; i++) {
        const double size = apply(find, fit, i, text);
        worst = size > largest ? i : worst;
        largest = fmax(largest, size);
    }
    for (size_t i = 0; largest > 0.0 && i < fit->problem.intervals; i++) {
        if (i != worst && apply(find, fit, i, text) > 0.0 && count++ < MOST_NAMED_INTERVALS) {
            add_dates(others, count > 1 ? ", " : " (also in ", fit, i);
        }
    }
    if (largest > 0.0) {
        apply(find, fit, worst, text);
        add_dates(dates, "in ", fit, worst);
        const bool is_pair = fit->problem.intervals == 1;
        im_notes_add(notes, IM_WARNING, "%s%s%s%s%s", is_pair ? "" : dates, is_pair ? "" : ", ",
                     text, others,
                     count > MOST_NAMED_INTERVALS ? " and later)"
                     : count > 0                  ? ")"
                                                  : "");
    }
}

void im_fit_add_findings(im_notes *notes, const im_fit *fit)
{
    static finder *const FINDERS[] = {
        find_contradiction, find_excess_emigration, find_outliers,   find_change_of_coverage,
        find_misstatement,  find_immigration,       find_emigration, find_ratios_above_one};
    for (size_t k = 0; k < sizeof FINDERS / sizeof *FINDERS; k++) {
        warn(notes, FINDERS[k], fit);
    }
}
