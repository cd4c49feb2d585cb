#include "inverse/fit/covariates.h"

#include "core/sex.h"

#include <math.h>

enum { GROUPS = 13, FIRST_ADULT_GROUP = 5 }; /* of five years: the scores use ages below 65 */

static const double EARLIEST_DATE = 1600.0; /* before that, a date is the time of a model */
static const double ONE_SEX_DEVIATION = 0.1;

typedef struct {
    int sex; /* or IM_BOTH_SEXES */
    double from, to;
} age_range;

typedef struct {
    const char *name;
    age_range above, below;
} ratio;

enum { M = IM_MALE, F = IM_FEMALE, BOTH = IM_BOTH_SEXES };

static const ratio RATIOS[] = {
    {"youth", {BOTH, 0, 15}, {BOTH, 15, INFINITY}},
    {"over_50", {BOTH, 50, INFINITY}, {BOTH, 15, 50}},
    {"over_60", {BOTH, 60, INFINITY}, {BOTH, 50, INFINITY}},
    {"under_5", {BOTH, 0, 5}, {BOTH, 5, 10}},
    {"aged_10_14", {BOTH, 10, 15}, {BOTH, 5, 10}},
    {"aged_10_19", {BOTH, 10, 20}, {BOTH, 0, 30}},
    {"child_woman_ratio", {BOTH, 0, 5}, {F, 15, 50}},
    {"sex_ratio_0_4", {M, 0, 5}, {F, 0, 5}},
    {"sex_ratio_10_14", {M, 10, 15}, {F, 10, 15}},
    {"sex_ratio_20_39", {M, 20, 40}, {F, 20, 40}},
    {"sex_ratio_over_50", {M, 50, INFINITY}, {F, 50, INFINITY}},
};

_Static_assert(sizeof RATIOS / sizeof *RATIOS == IM_COVARIATES - IM_YOUTH, "one ratio each");

const char *im_covariate_name(im_covariate covariate)
{
    static const char *const NAMES[IM_YOUTH] = {
        "years_since_1950", "years_since_1950_squared", "years_before_1950", "hiv",
        "youth_squared",    "digit_preference",         "age_ratio_score",   "sex_ratio_score"};
    return covariate < IM_YOUTH ? NAMES[covariate] : RATIOS[covariate - IM_YOUTH].name;
}

/* NaN unless whole groups make up the range. A last group that is closed, but reaches old age,
 * counts as open. */
static double persons_aged(const im_bins *bins, double from, double to)
{
    const double end = bins->count > 0 ? bins->bin[bins->count - 1].upper : 0.0;
    double persons = 0.0;
    double reached = from;
    for (size_t i = 0; i < bins->count; i++) {
        if (fabs(bins->bin[i].lower - reached) < 1e-6 && bins->bin[i].upper <= to + 1e-6) {
            persons += bins->bin[i].value;
            reached = bins->bin[i].upper;
        }
    }
    return reached > to - 1e-6 || (isinf(to) && reached == end && end >= 80.0) ? persons : NAN;
}

/* One sex stands for both if the other is not counted. */
static double persons_in(const im_bins *population, age_range range)
{
    if (range.sex != IM_BOTH_SEXES) {
        return persons_aged(&population[range.sex], range.from, range.to);
    }
    double persons = 0.0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_bins *bins = &population[population[sex].count > 0 ? sex : 1 - sex];
        persons += persons_aged(bins, range.from, range.to);
    }
    return persons;
}

static void set(im_covariates *found, im_covariate which, double value, double variance)
{
    found->value[which] = isfinite(value) && isfinite(variance) ? value : NAN;
    found->variance[which] = variance;
}

static double excess_over_neighbours(const double *values, size_t group)
{
    return values[group] - (values[group - 1] + values[group + 1]) / 2.0;
}

/* The age-ratio and sex-ratio scores of the United Nations (1952), on logarithms; and how far the
 * groups that start on a ten exceed those that start on a five. Chance roughens a small population,
 * and the scores then say less. */
static void score_ages(im_covariates *found, const im_bins *population)
{
    double log_count[IM_SEXES][GROUPS], log_sex_ratio[GROUPS];
    double chance = 0.0; /* the variance of a log count */
    for (size_t g = 0; g < GROUPS; g++) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            const im_bins *bins = &population[population[sex].count > 0 ? sex : 1 - sex];
            const double persons = persons_aged(bins, 5.0 * (double)g, 5.0 * (double)(g + 1));
            log_count[sex][g] = log(persons);
            chance += 1.0 / persons / (IM_SEXES * GROUPS);
        }
        log_sex_ratio[g] = log_count[IM_MALE][g] - log_count[IM_FEMALE][g];
    }
    const double adult_terms = IM_SEXES * (GROUPS - 1 - FIRST_ADULT_GROUP);
    double preference = 0.0, age_score = 0.01, sex_score = 0.005;
    for (size_t g = 1; g + 1 < GROUPS; g++) {
        sex_score += fabs(excess_over_neighbours(log_sex_ratio, g)) / (GROUPS - 2);
        for (int sex = 0; g >= FIRST_ADULT_GROUP && sex < IM_SEXES; sex++) {
            const double excess = excess_over_neighbours(log_count[sex], g) / adult_terms;
            preference += g % 2 == 0 ? excess : -excess;
            age_score += fabs(excess);
        }
    }
    const bool both = population[IM_MALE].count > 0 && population[IM_FEMALE].count > 0;
    set(found, IM_DIGIT_PREFERENCE, asinh(preference / 0.03), 300.0 * chance);
    set(found, IM_AGE_RATIO_SCORE, log(age_score), 2500.0 * chance);
    set(found, IM_SEX_RATIO_SCORE, both ? log(sex_score) : NAN, 10000.0 * chance);
}

im_covariates im_covariates_of(const im_bins *population, double date)
{
    const bool both = population[IM_MALE].count > 0 && population[IM_FEMALE].count > 0;
    const double years = date >= EARLIEST_DATE ? date - 1950.0 : NAN;
    const double since = years < 0.0 ? 0.0 : years;
    im_covariates found;
    set(&found, IM_YEARS_SINCE_1950, since, 0.0);
    set(&found, IM_YEARS_SINCE_1950_SQUARED, since * since / 100.0, 0.0);
    set(&found, IM_YEARS_BEFORE_1950, since - years, 0.0);
    set(&found, IM_HIV, NAN, 0.0);
    for (im_covariate k = IM_YOUTH; k < IM_COVARIATES; k++) {
        const double above = persons_in(population, RATIOS[k - IM_YOUTH].above);
        const double below = persons_in(population, RATIOS[k - IM_YOUTH].below);
        set(&found, k, log(above / below),
            1.0 / above + 1.0 / below + (both ? 0.0 : ONE_SEX_DEVIATION * ONE_SEX_DEVIATION));
    }
    const double youth = found.value[IM_YOUTH];
    set(&found, IM_YOUTH_SQUARED, youth * youth, 4.0 * youth * youth * found.variance[IM_YOUTH]);
    score_ages(&found, population);
    return found;
}

im_covariates im_covariates_mean(const im_covariates *first, const im_covariates *second)
{
    im_covariates mean;
    for (im_covariate k = 0; k < IM_COVARIATES; k++) {
        const im_covariates *one = isnan(first->value[k]) ? second : first;
        const im_covariates *other = isnan(second->value[k]) ? first : second;
        set(&mean, k, (one->value[k] + other->value[k]) / 2.0,
            (one->variance[k] + other->variance[k]) / 2.0);
    }
    return mean;
}
