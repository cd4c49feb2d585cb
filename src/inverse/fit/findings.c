#include "inverse/fit/findings.h"

#include "inverse/fit/age_list.h"
#include "inverse/fit/indices.h"
#include "inverse/fit/observations/estimates.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 900, MOST_NAMED_INTERVALS = 6 };

/* The sizes at which each flaw is a warning. */
static const double GRAVE_EXCESS = 2.8;       /* standard deviations: once in 200 by chance */
static const double GRAVE_TERRITORY = 0.08;   /* of every cohort */
static const double GRAVE_COVERAGE = 0.02;    /* of the census */
static const double GRAVE_MIGRATION = 0.1;    /* of a cohort, in ten years or more */
static const double GRAVE_STRAY = 0.08;       /* the root mean square, over all persons */
static const double GRAVE_OLD_SURPLUS = 0.35; /* of the survivors to 75 and over */
static const double GRAVE_GAIN = 0.25;        /* of a cohort that grew */
static const double GRAVE_DIP = 0.1;          /* of the hazard, below that at a younger age */
static const double GRAVE_HUMP = 0.4;         /* the same, among young adults */
static const double GRAVE_DISAGREEMENT = 8.0; /* years of e0 */

static const double REMARKABLE = 0.4; /* of such a size */

static const im_life_index LIFE_EXPECTANCY = {0, IM_AGES};

typedef struct {
    const im_fit *fit;
    const im_intercensal *interval;
    const im_projection *projection;
    const im_cohort_groups *targets;
    const im_mixture *mixture, *without_cohorts;
} subject;

typedef struct {
    double size; /* 0 if there is nothing; from 1 on it is a warning */
    char text[TEXT_SIZE];
} finding;

static void say(finding *found, const char *format, ...) IM_PRINTF(2, 3);

static void say(finding *found, const char *format, ...)
{
    const size_t used = strlen(found->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found->text + used, sizeof found->text - used, format, arguments);
    va_end(arguments);
}

/* At the second census. */
static double lowest_age(const subject *of, size_t target)
{
    return of->targets->group[target].lower + of->projection->grouping.interval;
}

typedef struct {
    im_age_list ages;
    bool sex[IM_SEXES];
} cohorts;

static void add_target(cohorts *list, const subject *of, size_t target)
{
    const im_cohort_group *group = &of->targets->group[target];
    im_age_list_add(&list->ages, lowest_age(of, target),
                    group->upper + of->projection->grouping.interval);
    list->sex[group->sex] = true;
}

static const char *sexes_named(const cohorts *list, bool plural)
{
    static const char *const NAMES[2][3] = {{"male", "female", "male and female"},
                                            {"males", "females", "males and females"}};
    return NAMES[plural][list->sex[IM_MALE] && list->sex[IM_FEMALE] ? 2 : list->sex[IM_FEMALE]];
}

typedef enum { MISSTATED, IMMIGRATION, COVERAGE, MISSED_CHILDREN, OVERSTATED, FLAWS } flaw;

static double effect_of(const subject *of, flaw which, size_t target)
{
    static const flaw FLAW[IM_CAUSES] = {
        [IM_CAUSE_YOUNG_MIGRATION] = IMMIGRATION, [IM_CAUSE_FAMILY_MIGRATION] = IMMIGRATION,
        [IM_CAUSE_COVERAGE] = COVERAGE,           [IM_CAUSE_MISSED_CHILDREN] = MISSED_CHILDREN,
        [IM_CAUSE_OLD_AGE_MISCOUNT] = OVERSTATED, [IM_CAUSE_SMALL_NUMBERS] = FLAWS};
    double sum = 0.0;
    for (im_cause cause = IM_CAUSE_GRADUATION; cause < IM_CAUSES; cause++) {
        sum += FLAW[cause] == which ? im_dense_row(of->mixture->mean.effect, cause)[target] : 0.0;
    }
    return sum;
}

/* Whether most of the weight is with candidates whose interval lies wholly on one side of zero. */
static bool is_clear(const subject *of, size_t by_product, double sign)
{
    double weight = 0.0;
    for (size_t k = 0; k < of->mixture->count; k++) {
        const im_uncertain own = of->mixture->part[k]->by_product[by_product];
        weight += sign * own.lower > 0.0 && sign * own.upper > 0.0 ? of->mixture->weight[k] : 0.0;
    }
    return weight > 0.5;
}

/* Whether the fit mostly rules a cause out. Even a slight flaw of that kind then moves it. */
static bool rules_out(const subject *of, im_cause cause)
{
    double weight = 0.0;
    for (size_t k = 0; k < of->mixture->count; k++) {
        weight += of->mixture->part[k]->scale[cause] > 0.0 ? 0.0 : of->mixture->weight[k];
    }
    return weight > 0.5;
}

static bool trusts_coverage(const subject *of)
{
    return rules_out(of, IM_CAUSE_COVERAGE) && isnan(of->fit->problem.options->coverage);
}

/* To three digits, and without an exponent for a number of persons. */
static void say_rounded(finding *found, double value)
{
    const double unit = pow(10.0, floor(log10(fabs(value))) - 2.0);
    if (unit > 1.0) {
        say(found, "%.0f", unit * round(value / unit));
    } else {
        say(found, "%.3g", value);
    }
}

/* An estimate that is far off widens the scales that it is judged by, and so hides its own excess.
 * A lesser one is therefore enough if the estimate is also out by a large factor. */
static double contradiction_by(const subject *of, size_t index)
{
    const double doubtful = 1.5, large_factor = 3.0;
    const im_weighed_estimate *estimate = &of->interval->estimate[index];
    const double *check = im_dense_row(of->mixture->mean.check, index);
    const bool is_far = fabs(estimate->value - check[IM_WITHOUT_IT]) > log(large_factor);
    return fabs(check[IM_EXCESS]) / (is_far ? doubtful : GRAVE_EXCESS);
}

static void find_contradiction(const subject *of, finding *found)
{
    size_t worst = 0, count = 0;
    for (size_t e = 0; e < of->interval->estimates; e++) {
        worst = contradiction_by(of, e) > contradiction_by(of, worst) ? e : worst;
        count += contradiction_by(of, e) > 1.0;
    }
    if (count == 0) {
        return;
    }
    const im_weighed_estimate *estimate = &of->interval->estimate[worst];
    const double *check = im_dense_row(of->mixture->mean.check, worst);
    found->size = contradiction_by(of, worst);
    say(found, "%.200s: the evidence that %s is %.10g contradicts the counts%s, which give about ",
        estimate->given->place, estimate->given->measure, estimate->given->value,
        of->interval->estimates > 1 ? " and the other evidence" : "");
    say_rounded(found, im_estimate_unlink(estimate, check[IM_WITHOUT_IT]));
    say(found, "; the fit weighs both, so check its value, date and units");
    if (count > 1) {
        say(found, "; %zu more row%s the same", count - 1, count > 2 ? "s do" : " does");
    }
}

static void find_excess_emigration(const subject *of, finding *found)
{
    cohorts list = {0};
    for (size_t t = 0; t < of->targets->count; t++) {
        if (of->projection->entrants[t] <= 0.0) {
            add_target(&list, of, t);
            found->size++;
        }
    }
    say(found,
        "the net emigration given exceeds the %s cohorts aged %s in the second census; check its "
        "sign and its units",
        sexes_named(&list, false), im_age_list_text(&list.ages));
}

/* Too many of the very old are usual, and harmless unless they are a real share of the people. */
static void find_outliers(const subject *of, finding *found)
{
    const double very_old = 85.0, harmless = 0.005;
    double surplus = 0.0, persons = 0.0;
    bool born = true, overstated = true;
    for (size_t t = 0; t < of->targets->count; t++) {
        const im_cohort_group *target = &of->targets->group[t];
        const double expected = of->projection->expected[t];
        persons += target->count;
        if (of->projection->set_aside[t]) {
            cohorts list = {0};
            add_target(&list, of, t);
            say(found, "%s %.0f %ss aged %.12s where about %.0f are expected",
                found->size++ > 0.0 ? ", and" : "the second census has", target->count,
                im_sex_name(target->sex), im_age_list_text(&list.ages), expected);
            born = born && target->upper < IM_SAME_AGE;
            overstated = overstated && lowest_age(of, t) >= very_old && target->count > expected;
            surplus += target->count - expected;
        }
    }
    say(found, ", so the fit leaves them out; ");
    if (overstated) {
        say(found, "likely overstated ages, or unknown ones put in the last group");
        found->size = fmin(found->size, fmax(REMARKABLE, surplus / (harmless * persons)));
    } else {
        say(found, "unless they migrated, check that count and the same cohorts in the %s",
            born ? "births" : "first census");
    }
}

/* The residual nearest to zero among the cohorts that reach ages 5 to 70, or 0 if their signs
 * differ. Migration favours some ages; a new border moves them all. */
static double common_residual(const subject *of)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t t = 0; t < of->targets->count; t++) {
        if (lowest_age(of, t) >= 5.0 && lowest_age(of, t) < 70.0) {
            lowest = fmin(lowest, of->projection->residual[t]);
            highest = fmax(highest, of->projection->residual[t]);
        }
    }
    return highest < lowest ? 0.0 : lowest > 0.0 ? lowest : fmin(highest, 0.0);
}

static bool territory_changed(const subject *of)
{
    return fabs(common_residual(of)) > GRAVE_TERRITORY;
}

static void find_change_of_coverage(const subject *of, finding *found)
{
    const double coverage = of->mixture->mean.by_product[IM_LOG_COVERAGE].value;
    const double common = common_residual(of);
    if (fabs(common) > log(5.0)) {
        found->size = fabs(common) / GRAVE_COVERAGE;
        say(found,
            "every cohort from childhood to age 70 is at least %.0f times too %s for its "
            "survivors: check that the censuses count the same population in the same units",
            exp(fabs(common)), common > 0.0 ? "large" : "small");
    } else if (territory_changed(of)) {
        found->size = fabs(common) / GRAVE_COVERAGE;
        say(found,
            "every cohort from childhood to age 70 is at least %.0f%% %s than its survivors should "
            "be: likely a change of territory or of who is counted, or %s; check the dates, and "
            "give any known coverage or migration",
            100.0 * fabs(expm1(common)), common > 0.0 ? "larger" : "smaller",
            common > 0.0 ? "mass immigration"
                         : "mass emigration, or a crisis whose deaths the estimate leaves out");
    } else if (isnan(of->fit->problem.options->coverage) &&
               is_clear(of, IM_LOG_COVERAGE, coverage)) {
        found->size = fabs(coverage) / GRAVE_COVERAGE;
        say(found,
            "likely a change of coverage: the second census seems %.1f%% %s complete than the "
            "first; a post-enumeration survey, given as --evidence, would settle it",
            100.0 * fabs(expm1(coverage)), coverage > 0.0 ? "more" : "less");
    }
}

/* Those aged 75 and over, against the survivors whom the fit expects if their ages are right. */
static double old_age_surplus(const subject *of)
{
    double counted = 0.0, expected = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        if (lowest_age(of, t) > 74.0 && !of->projection->set_aside[t]) {
            counted += of->targets->group[t].count;
            expected += of->projection->expected[t] *
                        exp(effect_of(of, IMMIGRATION, t) + effect_of(of, COVERAGE, t));
        }
    }
    return expected > 0.0 && counted > expected + 4.0 * sqrt(expected) ? counted / expected - 1.0
                                                                       : 0.0;
}

/* The root mean square of a flaw's effect, over all persons. */
static double spread_of(const subject *of, flaw which)
{
    double squares = 0.0, persons = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double expected = of->projection->set_aside[t] ? 0.0 : of->projection->expected[t];
        squares += expected * pow(effect_of(of, which, t), 2.0);
        persons += expected;
    }
    return sqrt(squares / persons);
}

static void find_misstatement(const subject *of, finding *found)
{
    const bool closed = of->fit->problem.options->closed;
    const double stray = spread_of(of, MISSTATED), surplus = old_age_surplus(of);
    const bool migrates = spread_of(of, IMMIGRATION) > 2.0 * stray;
    const double strays = stray / (closed ? 0.01 : GRAVE_STRAY);
    found->size = fmax(strays, surplus / GRAVE_OLD_SURPLUS);
    say(found, "likely %s: ",
        strays < REMARKABLE ? "overstated ages"
        : closed            ? "migration or miscounts, so --closed may be wrong"
        : migrates          ? "misstated ages, or migration at unusual ages"
                            : "misstated ages");
    if (strays >= REMARKABLE) {
        say(found, "cohorts stray from any smooth mortality by about %.0f%%", 100.0 * stray);
    }
    if (surplus >= REMARKABLE * GRAVE_OLD_SURPLUS) {
        say(found, "%s%.1f times as many are counted at ages 75+ as should have survived",
            strays >= REMARKABLE ? ", and " : "", 1.0 + surplus);
    }
    say(found, "%s", found->size >= 1.0 && !closed ? ", so the estimate leans on the prior" : "");
}

/* Only where the interval of a sex's net migration excludes zero. It takes more to move an estimate
 * that already distrusts the ages, but emigration may hide deaths. */
static void find_migration(const subject *of, double sign, finding *found)
{
    const double slight = 0.02;
    cohorts list = {0};
    double largest = 0.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double moved = sign * expm1(effect_of(of, IMMIGRATION, t));
        if (moved > slight &&
            is_clear(of, IM_MIGRATION_RATE + (size_t)of->targets->group[t].sex, sign)) {
            add_target(&list, of, t);
            largest = fmax(largest, moved);
        }
    }
    const bool *given = of->projection->migration_given;
    const bool or_coverage = trusts_coverage(of) && sign * common_residual(of) > slight / 4.0;
    const double decades = fmax(0.4, fmin(1.0, of->projection->grouping.interval / 10.0));
    const double distrust = rules_out(of, IM_CAUSE_MISSTATEMENT) ? 1.0 : sign < 0.0 ? 1.5 : 2.5;
    found->size = largest / (or_coverage ? slight : GRAVE_MIGRATION * distrust * decades);
    found->size = trusts_coverage(of) ? fmax(found->size, largest / (2.0 * slight)) : found->size;
    found->size = territory_changed(of) ? 0.0 : found->size;
    say(found, "likely net %s of %s aged %s in the second census, up to %.0f%% of a cohort%s",
        sign > 0.0 ? "immigration" : "emigration", sexes_named(&list, true),
        im_age_list_text(&list.ages), 100.0 * largest,
        given[IM_MALE] || given[IM_FEMALE] ? ", beyond the migration given" : "");
    if (or_coverage) {
        say(found,
            "; if instead that census is %s complete than the first, the estimated mortality is "
            "too %s: give --coverage or --prior raw",
            sign > 0.0 ? "more" : "less", sign > 0.0 ? "low" : "high");
    } else if (sign < 0.0 && found->size >= 1.0) {
        say(found, "; if they died instead, the estimated mortality is too low");
    }
}

static void find_immigration(const subject *of, finding *found)
{
    find_migration(of, 1.0, found);
}

static void find_emigration(const subject *of, finding *found)
{
    find_migration(of, -1.0, found);
}

/* Describes the cohorts that grew, and returns the flaw that gave them the most persons. */
static flaw find_growth(const subject *of, finding *found)
{
    double gained[FLAWS] = {0};
    cohorts list = {0};
    double largest = 1.0;
    for (size_t t = 0; t < of->targets->count; t++) {
        const double ratio = of->targets->group[t].count / of->projection->entrants[t];
        if (!of->projection->set_aside[t] && isfinite(ratio) &&
            ratio > 1.0 + 2.0 * sqrt(im_dense_row(of->projection->chance, t)[t])) {
            add_target(&list, of, t);
            largest = fmax(largest, ratio);
            for (flaw k = 0; k < FLAWS; k++) {
                gained[k] += effect_of(of, k, t) * of->projection->expected[t];
            }
        }
    }
    /* Badly misstated ages can imitate any migration that is not clear by itself. */
    if (spread_of(of, MISSTATED) > GRAVE_STRAY && !is_clear(of, IM_MIGRATION_RATE + IM_MALE, 1.0) &&
        !is_clear(of, IM_MIGRATION_RATE + IM_FEMALE, 1.0)) {
        gained[IMMIGRATION] = -INFINITY;
    }
    flaw likeliest = MISSTATED;
    for (flaw k = 0; k < FLAWS; k++) {
        likeliest = gained[k] > gained[likeliest] ? k : likeliest;
    }
    found->size = (largest - 1.0) / GRAVE_GAIN + (largest > 1.0 && trusts_coverage(of));
    say(found, "%s survival ratios are above one (up to %.3f) at ages %s",
        sexes_named(&list, false), largest, im_age_list_text(&list.ages));
    return likeliest;
}

static double index_under(const im_posterior *posterior, int sex, im_life_index index,
                          double *gradient)
{
    double hazard[IM_AGES];
    for (size_t age = 0; age < IM_AGES; age++) {
        hazard[age] = im_hazard_of_logit(posterior->logits[im_unknown(sex, age)]);
    }
    return im_index_gradient(index, hazard, gradient);
}

/* Real mortality rises from middle age on. Before that it may have a hump, but so has emigration,
 * which the fit takes for deaths if it rules migration out. */
static void find_falling_rates(const subject *of, finding *found)
{
    const size_t youth = 15, middle_age = 45, old_age = 90;
    const bool closed = rules_out(of, IM_CAUSE_YOUNG_MIGRATION);
    cohorts list = {0};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const double *logits = of->mixture->mean.logits + im_unknown(sex, 0);
        double highest = -INFINITY;
        for (size_t age = closed ? youth : middle_age;
             im_counts_have(&of->interval->counts, sex) && age < old_age; age++) {
            highest = age == middle_age ? logits[age] : fmax(highest, logits[age]);
            const double size =
                (highest - logits[age]) / (age < middle_age ? GRAVE_HUMP : GRAVE_DIP);
            if (size > 1.0) {
                list.ages.has[age] = list.sex[sex] = true;
                found->size = fmax(found->size, size);
            }
        }
    }
    say(found,
        "the estimated %s rates at ages %s are below those at younger ages: likely misstated ages "
        "or migration taken for deaths; %s",
        sexes_named(&list, false), im_age_list_text(&list.ages),
        of->fit->problem.options->closed ? "--closed may be wrong" : "--prior raw allows for both");
}

/* Beyond any lasting human experience. */
static void find_implausible(const subject *of, finding *found)
{
    const double lowest = 20.0, highest = 92.0;
    double gradient[IM_AGES];
    for (int sex = 0; sex < IM_SEXES && found->size == 0.0; sex++) {
        const double e0 = index_under(&of->mixture->mean, sex, LIFE_EXPECTANCY, gradient);
        if (im_counts_have(&of->interval->counts, sex) && (e0 < lowest || e0 > highest)) {
            found->size = fmax(lowest / e0, e0 / highest);
            say(found,
                "a %s e0 of about %.0f is hardly possible for people: likely migration or "
                "miscounts "
                "taken for mortality; check the counts and their dates, or try --prior raw",
                im_sex_name(sex), e0);
        }
    }
}

/* Adult mortality that is rare without the cohorts, or men who far outlive women. */
static void find_unusual_level(const subject *of, finding *found)
{
    const im_life_index adult = {15, 60};
    const double least_male_share = 0.6; /* of the women's probability of dying */
    double gradient[IM_AGES], spread[IM_AGES], dying[IM_SEXES] = {NAN, NAN};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (!im_counts_have(&of->interval->counts, sex)) {
            continue;
        }
        dying[sex] = index_under(&of->mixture->mean, sex, adult, gradient);
        double excess = 0.0;
        for (size_t k = 0; k < of->without_cohorts->count; k++) {
            const im_posterior *part = of->without_cohorts->part[k];
            const double usual = index_under(part, sex, adult, gradient);
            im_dense_apply(spread, part->covariance[sex], gradient);
            excess += of->without_cohorts->weight[k] * log(log1p(-dying[sex]) / log1p(-usual)) *
                      (usual - 1.0) * log1p(-usual) / sqrt(im_dense_dot(gradient, spread, IM_AGES));
        }
        if (fabs(excess) > GRAVE_EXCESS * fmax(1.0, found->size)) {
            *found = (finding){.size = fabs(excess) / GRAVE_EXCESS};
            say(found,
                "the cohorts put %s 45q15 at %.3f, against %.3f without them: unless mortality "
                "was that unusual, check the censuses' dates and coverage, and any migration",
                im_sex_name(sex), dying[sex],
                index_under(&of->without_cohorts->mean, sex, adult, gradient));
        }
    }
    if (dying[IM_MALE] < least_male_share * dying[IM_FEMALE]) {
        *found = (finding){.size = least_male_share * dying[IM_FEMALE] / dying[IM_MALE]};
        say(found,
            "45q15 is %.3f for males but %.3f for females, which is rare: check that neither "
            "census has the sexes swapped, and any migration",
            dying[IM_MALE], dying[IM_FEMALE]);
    }
}

/* Between two candidates that both carry weight, the estimate may be one that neither gives. */
static void find_disagreement(const subject *of, finding *found)
{
    const double weighty = 0.15;
    const int sex = im_counts_have(&of->interval->counts, IM_FEMALE) ? IM_FEMALE : IM_MALE;
    double gradient[IM_AGES], e0[2] = {INFINITY, -INFINITY};
    const char *name[2] = {"", ""};
    for (size_t k = 0, part = 0; k < of->fit->prior->count; k++) {
        if (of->fit->probability[k] >= weighty) {
            const double own = index_under(of->mixture->part[part], sex, LIFE_EXPECTANCY, gradient);
            for (size_t end = 0; end < 2; end++) {
                if (end == 0 ? own < e0[end] : own > e0[end]) {
                    e0[end] = own;
                    name[end] = of->fit->prior->candidate[k].description;
                }
            }
        }
        part += of->fit->probability[k] > 0.0;
    }
    found->size = e0[1] - e0[0] > GRAVE_DISAGREEMENT ? (e0[1] - e0[0]) / GRAVE_DISAGREEMENT : 0.0;
    say(found,
        "%s e0 is %.0f if these are %.100s, but %.0f if they are %.100s, and the counts do not "
        "tell which; choose with --prior",
        im_sex_name(sex), e0[0], name[0], e0[1], name[1]);
}

/* In the order of the notes. `explains` has a bit for each flaw that the note is about. */
static const struct {
    void (*find)(const subject *of, finding *found);
    unsigned explains;
} FINDERS[] = {{find_implausible, 0},
               {find_contradiction, 0},
               {find_excess_emigration, 0},
               {find_outliers, 0},
               {find_change_of_coverage, 1U << COVERAGE},
               {find_misstatement, 1U << MISSTATED | 1U << OVERSTATED | 1U << MISSED_CHILDREN},
               {find_immigration, 1U << IMMIGRATION},
               {find_emigration, 0},
               {find_falling_rates, 0},
               {find_unusual_level, 0},
               {find_disagreement, 0}};

enum { GROWTH = sizeof FINDERS / sizeof *FINDERS, KINDS };

/* Cohorts that grew are a symptom. They join the note on their cause, if there is one. */
static void examine(const im_fit *fit, size_t index, finding found[KINDS])
{
    static const char *const NAMES[FLAWS] = {"misstated ages", "immigration", "better coverage",
                                             "children missed the first time", "overstated ages"};
    const im_intercensal *interval = &fit->problem.interval[index];
    const subject of = {fit,
                        interval,
                        &interval->projection,
                        &interval->projection.grouping.targets,
                        &fit->with_cohorts[index],
                        &fit->without_cohorts[index]};
    memset(found, 0, KINDS * sizeof *found);
    const flaw likeliest = find_growth(&of, &found[GROWTH]);
    const unsigned cause = 1U << (territory_changed(&of) ? COVERAGE : likeliest);
    for (size_t k = 0; k < GROWTH; k++) {
        FINDERS[k].find(&of, &found[k]);
        if ((FINDERS[k].explains & cause) != 0 && found[GROWTH].size > 0.0 &&
            found[k].size >= REMARKABLE) {
            say(&found[k], "; %s", found[GROWTH].text);
            found[k].size = fmax(found[k].size, fmin(found[GROWTH].size, 1.0));
            found[GROWTH].size = 0.0;
        }
    }
    say(&found[GROWTH], " in the second census; likeliest cause: %s%s", NAMES[likeliest],
        trusts_coverage(&of) && likeliest != COVERAGE ? ", or better coverage" : "");
}

/* One kind of finding, over the intervals. */
typedef struct {
    finding worst;
    size_t where, grave;
    size_t named[MOST_NAMED_INTERVALS + 1]; /* the first of those that are grave */
} tally;

static void say_dates(finding *line, const char *before, const im_fit *fit, size_t index)
{
    const double *date = fit->problem.interval[index].counts.date;
    say(line, "%s%.0f-%.0f", before, floor(date[IM_FIRST]), floor(date[IM_SECOND]));
}

static void add_note(im_notes *notes, const im_fit *fit, const tally *kind)
{
    finding before = {0}, after = {0};
    if (fit->problem.intervals > 1) {
        say_dates(&before, "in ", fit, kind->where);
        say(&before, ", ");
    }
    if (kind->grave > MOST_NAMED_INTERVALS + 1) {
        say(&after, " (also in %zu other intervals)", kind->grave - 1);
    } else if (kind->grave > 1) {
        for (size_t k = 0; k < kind->grave; k++) {
            if (kind->named[k] != kind->where) {
                say_dates(&after, after.text[0] != '\0' ? ", " : " (also in ", fit, kind->named[k]);
            }
        }
        say(&after, ")");
    }
    im_notes_add(notes, kind->grave > 0 ? IM_WARNING : IM_REMARK, "%s%s%s", before.text,
                 kind->worst.text, after.text);
}

void im_fit_add_findings(im_notes *notes, const im_fit *fit)
{
    tally tallies[KINDS] = {0};
    for (size_t i = 0; i < fit->problem.intervals; i++) {
        finding found[KINDS];
        examine(fit, i, found);
        for (size_t k = 0; k < KINDS; k++) {
            tally *kind = &tallies[k];
            if (found[k].size > kind->worst.size) {
                kind->worst = found[k];
                kind->where = i;
            }
            if (found[k].size >= 1.0 && kind->grave++ <= MOST_NAMED_INTERVALS) {
                kind->named[kind->grave - 1] = i;
            }
        }
    }
    for (size_t k = 0; k < KINDS; k++) {
        if (tallies[k].worst.size >= REMARKABLE) {
            add_note(notes, fit, &tallies[k]);
        }
    }
}
