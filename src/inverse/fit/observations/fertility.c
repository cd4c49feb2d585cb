/* An outside estimate of total fertility. Where no births are given it implies them, from the women
 * of the two censuses and the fertility polynomial of Brass (1975). */
#include "inverse/fit/observations/estimates.h"
#include "inverse/fit/observations/measures.h"

enum { FIRST_FERTILE_AGE = 15, FERTILE_YEARS = 33 };

/* Relative errors of the births: from the ages at which women bear them, from a year's distance
 * between an estimate and the births, and of one group of survivors alone. */
static const double SCHEDULE_DEVIATION = 0.03;
static const double YEARLY_DRIFT = 0.025;
static const double GROUP_DEVIATION = 0.02;

static const double NEARBY_YEARS = 1.5; /* the reach of an estimate among others */

double im_fertility_bearing(const im_outside_estimate *estimate, const im_count_series *series,
                            size_t index)
{
    const im_counts *counts = &series->interval[index];
    const im_bins *women = &counts->population[IM_FIRST][IM_FEMALE];
    const im_bins *later = &counts->population[IM_SECOND][IM_FEMALE];
    const bool usable =
        estimate->sex != IM_MALE &&
        counts->births[IM_MALE].count + counts->births[IM_FEMALE].count == 0 &&
        !isnan(im_bins_between(women, 0.0, 50.0) + im_bins_between(later, 0.0, 50.0));
    return usable ? im_bearing_by_period(estimate, series, index) : 0.0;
}

/* The share of a woman's children that she bears at an age. */
static double share_borne(size_t year)
{
    const double since = (double)year + 0.5;
    return 12.0 * since * pow(FERTILE_YEARS - since, 2.0) / pow(FERTILE_YEARS, 4.0);
}

/* The women of a census in the year of age about an exact age, times a weight. `by_count`, unless
 * NULL, gets what each of the two years that it straddles adds. */
static double women_about(const double *persons, double age, double weight, double *by_count)
{
    const double older = age + 0.5 - floor(age + 0.5);
    double women = 0.0;
    for (int side = 0; side < 2; side++) {
        const size_t year = im_year_of_age(floor(age + 0.5) - 1.0 + side);
        const double added =
            weight * (side ? older : 1.0 - older) * persons[im_unknown(IM_FEMALE, year)];
        women += added;
        if (by_count != NULL) {
            by_count[year] += added;
        }
    }
    return women;
}

/* The yearly births that a total fertility of 1 gives, `elapsed` years after the first census. Each
 * cohort of women lies between its two counts. `by_count` is as above, for each census. */
static double births_of_women(const im_intercensal *interval, double elapsed,
                              double by_count[IM_DATES][IM_AGES])
{
    const double length = im_counts_interval(&interval->counts);
    double births = 0.0;
    for (size_t year = 0; year < FERTILE_YEARS; year++) {
        const double first_age = FIRST_FERTILE_AGE + (double)year + 0.5 - elapsed;
        const double later_weight = first_age < 0.0 ? 1.0 : elapsed / length;
        for (int date = 0; date < IM_DATES; date++) {
            const double weight = date == IM_SECOND ? later_weight : 1.0 - later_weight;
            births +=
                women_about(interval->persons[date], first_age + date * length,
                            share_borne(year) * weight, by_count != NULL ? by_count[date] : NULL);
        }
    }
    return births;
}

typedef struct {
    double log_fertility, deviation;
    double years_away; /* from the mean date of the estimates that give it */
} local_fertility;

/* The estimates nearest to a date count most. */
static local_fertility fertility_at(const im_intercensal *interval, double date)
{
    local_fertility sum = {0};
    double total = 0.0;
    for (size_t e = 0; e < interval->estimates; e++) {
        const im_weighed_estimate *estimate = &interval->estimate[e];
        if (estimate->measure->prepare == im_fertility_prepare) {
            const double away = date - im_estimate_middle(estimate->given);
            const double weight =
                exp(-fmin(fabs(away) / NEARBY_YEARS, 100.0)) / pow(estimate->deviation, 2.0);
            sum.log_fertility += weight * estimate->value;
            sum.deviation += weight * estimate->deviation;
            sum.years_away += weight * away;
            total += weight;
        }
    }
    return (local_fertility){sum.log_fertility / total, sum.deviation / total,
                             sum.years_away / total};
}

void im_fertility_prepare(im_intercensal *interval, const im_outside_measure *measure,
                          im_pool *pool)
{
    im_counts *counts = &interval->counts;
    const size_t periods = (size_t)ceil(im_counts_interval(counts));
    const double width = im_counts_interval(counts) / (double)periods;
    (void)measure;
    for (int sex = 0; !interval->births_implied && sex < IM_SEXES; sex++) {
        im_bin *bin = im_pool_alloc(pool, periods, sizeof *bin);
        for (size_t k = 0; bin != NULL && k < periods; k++) {
            const double from = counts->date[IM_FIRST] + width * (double)k;
            const double fertility = exp(fertility_at(interval, from + width / 2.0).log_fertility);
            const double women = births_of_women(interval, width * ((double)k + 0.5), NULL);
            bin[k] =
                (im_bin){from, from + width, width * im_share_of_births(sex) * fertility * women};
        }
        counts->births[sex] = (im_bins){.count = periods, .bin = bin};
    }
    interval->births_implied = true;
}

/* In years after the first census. */
static double mean_birth_time(const im_cohort_group *target)
{
    return -(target->lower + fmin(target->upper, 0.0)) / 2.0;
}

/* Women whom a census missed bore children too. */
static void follow_women(im_intercensal *interval, size_t target, double born)
{
    const im_cohort_group *group = &interval->projection.grouping.targets.group[target];
    double by_count[IM_DATES][IM_AGES] = {{0}};
    const double births = births_of_women(interval, mean_birth_time(group), by_count);
    for (int date = 0; date < IM_DATES && births > 0.0; date++) {
        const im_field field = date == IM_FIRST ? IM_BY_FIRST_CENSUS : IM_BY_SECOND_CENSUS;
        double *slope = im_dense_row(interval->design.slope[field], target);
        for (size_t age = 0; age < IM_AGES; age++) {
            slope[im_unknown(IM_FEMALE, age)] -= born * by_count[date][age] / births;
        }
    }
}

static local_fertility fertility_of(const im_intercensal *interval, size_t target)
{
    const im_cohort_group *group = &interval->projection.grouping.targets.group[target];
    return fertility_at(interval, interval->counts.date[IM_FIRST] + mean_birth_time(group));
}

void im_fertility_linearise(im_intercensal *interval, const im_linearisation *about)
{
    const im_projection *projection = &interval->projection;
    const size_t targets = projection->grouping.targets.count;
    double *born = projection->scratch;
    for (size_t t = 0; t < targets; t++) {
        born[t] = im_share_born(projection, t);
        for (size_t e = 0; e < interval->estimates; e++) {
            if (interval->estimate[e].measure->prepare == im_fertility_prepare) {
                interval->estimate[e].direction[t] = -born[t];
            }
        }
        if (about->afresh && born[t] > 0.0) {
            follow_women(interval, t, born[t]);
        }
    }
    for (size_t t = 0; t < targets; t++) {
        for (size_t k = 0; k < targets && born[t] > 0.0; k++) {
            if (born[k] > 0.0) {
                const local_fertility one = fertility_of(interval, t);
                const local_fertility other = fertility_of(interval, k);
                im_dense_row(interval->design.fixed, t)[k] +=
                    born[t] * born[k] *
                    (one.deviation * other.deviation + pow(SCHEDULE_DEVIATION, 2.0) +
                     pow(YEARLY_DRIFT, 2.0) * one.years_away * other.years_away +
                     (t == k ? pow(GROUP_DEVIATION, 2.0) : 0.0));
            }
        }
    }
}
