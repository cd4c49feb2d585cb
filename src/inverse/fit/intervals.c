/* Under one candidate, an interval for an index such as e0 comes from two life tables: those
 * at 1.96 standard deviations either way along the direction in which the index is most uncertain.
 * To first order that is the delta method, but each end belongs to a possible table, and the two
 * need not be symmetric. The candidates' intervals are then mixed. */
#include "inverse/fit/intervals.h"

#include "demography/life_table.h"
#include "inverse/fit/indices.h"
#include "numerics/normal.h"

static const struct {
    const char *name;
    im_life_index index;
} HEADLINES[IM_HEADLINES] = {
    {"e0", {0, IM_AGES}}, {"e65", {65, IM_AGES}}, {"5q0", {0, 5}}, {"45q15", {15, 60}}};

enum { INDICES = IM_HEADLINES + IM_AGES }; /* the headlines, then ex at each age */

const char *im_headline_name(size_t headline)
{
    return HEADLINES[headline].name;
}

const char *im_headline_units(size_t headline)
{
    return HEADLINES[headline].index.to == IM_AGES ? "years" : "1";
}

static im_life_index index_at(size_t k)
{
    return k < IM_HEADLINES ? HEADLINES[k].index : (im_life_index){k - IM_HEADLINES, IM_AGES};
}

im_status im_tabulation_init(im_tabulation *tabulation, im_pool *pool, im_error *error)
{
    tabulation->gradient = im_dense_alloc(pool, INDICES, IM_AGES);
    tabulation->direction = im_dense_alloc(pool, INDICES, IM_AGES);
    const im_status status =
        im_life_table_init(&tabulation->table, pool, 0.0, IM_AGES, IM_DATA_SHARE, error);
    return status == IM_OK
               ? im_life_table_init(&tabulation->trial, pool, 0.0, IM_AGES, IM_EX, error)
               : status;
}

/* Above infancy the central rate is the year's hazard. The infant rate follows from q0. */
static void complete(im_life_table *table, const double *logits, int sex)
{
    for (size_t age = 0; age < IM_AGES; age++) {
        table->column[IM_MX][age] = im_hazard_of_logit(logits[age]);
        table->column[IM_AX][age] = NAN;
    }
    table->column[IM_QX][0] = -expm1(-table->column[IM_MX][0]);
    table->column[IM_MX][0] = NAN;
    im_life_table_complete(table, sex);
}

static double value_of(const im_life_table *table, im_life_index index)
{
    return index.to == IM_AGES
               ? table->column[IM_EX][index.from]
               : im_life_table_probability(table, (double)index.from, (double)index.to);
}

/* `odds` are exp(-logit). The interval is relative to the index's value. Where some rates rise as
 * others fall, the rises prevail at both ends; so each end goes at least half as far as by the
 * delta method on the index's logarithm. */
static im_uncertain follow_direction(im_life_index index, double value, const double *odds,
                                     const double *direction, double variance)
{
    double hazard[2][IM_AGES];
    const double reach = variance > 0.0 ? IM_NORMAL_95 / sqrt(variance) : 0.0;
    for (size_t age = index.from; age < index.to; age++) {
        const double factor = exp(reach * direction[age]);
        hazard[0][age] = IM_HAZARD_CEILING / (1.0 + odds[age] * factor);
        hazard[1][age] = IM_HAZARD_CEILING * factor / (factor + odds[age]);
    }
    const double one = im_index_value(index, hazard[0]) / value;
    const double other = im_index_value(index, hazard[1]) / value;
    const double least = exp(0.5 * reach * variance / value);
    const double upper = fmax(least, fmax(one, other));
    return (im_uncertain){1.0, fmin(1.0 / least, fmin(one, other)),
                          index.to == IM_AGES ? upper : fmin(upper, 1.0 / value)};
}

/* Fills one place of `found` for each of the first `count` indices. */
static void find_intervals(im_tabulation *of, const im_posterior *part, int sex, size_t count,
                           im_uncertain (*found)[IM_MOST_CANDIDATES], size_t place)
{
    const double *logits = part->logits + im_unknown(sex, 0);
    double hazard[IM_AGES], odds[IM_AGES], value[INDICES];
    complete(&of->trial, logits, sex);
    for (size_t age = 0; age < IM_AGES; age++) {
        odds[age] = exp(-logits[age]);
        hazard[age] = im_hazard_of_logit(logits[age]);
    }
    for (size_t k = 0; k < count; k++) {
        value[k] = im_index_gradient(index_at(k), hazard, im_dense_row(of->gradient, k));
    }
    im_dense_multiply(im_dense_rows(of->direction, 0, count), im_dense_rows(of->gradient, 0, count),
                      part->covariance[sex], IM_AS_IS);
    for (size_t k = 0; k < count; k++) {
        const double *direction = im_dense_row(of->direction, k);
        const double exact = value_of(&of->trial, index_at(k));
        const im_uncertain relative =
            follow_direction(index_at(k), value[k], odds, direction,
                             im_dense_dot(direction, im_dense_row(of->gradient, k), IM_AGES));
        found[k][place] = (im_uncertain){exact, exact * relative.lower, exact * relative.upper};
    }
}

static void fill_rate_bounds(im_tabulation *of, const im_mixture *mixture, int sex)
{
    double bound[2][IM_AGES];
    for (size_t age = 0; age < IM_AGES; age++) {
        const size_t i = im_unknown(sex, age);
        im_uncertain parts[IM_MOST_CANDIDATES];
        for (size_t k = 0; k < mixture->count; k++) {
            const double logit = mixture->part[k]->logits[i];
            const double variance = im_dense_row(mixture->part[k]->covariance[sex], age)[age];
            const double reach = IM_NORMAL_95 * sqrt(fmax(variance, 0.0));
            parts[k] = (im_uncertain){logit, logit - reach, logit + reach};
        }
        const im_uncertain mixed =
            im_mixture_interval(mixture->mean.logits[i], parts, mixture->weight, mixture->count);
        bound[0][age] = mixed.lower;
        bound[1][age] = mixed.upper;
        of->table.column[IM_DATA_SHARE][age] = mixture->mean.data_share[i];
    }
    for (size_t side = 0; side < 2; side++) {
        complete(&of->trial, bound[side], sex);
        for (size_t age = 0; age < IM_AGES; age++) {
            of->table.column[IM_MX_LOWER + side][age] = of->trial.column[IM_MX][age];
        }
    }
}

void im_tabulate_mixture(im_tabulation *tabulation, const im_mixture *mixture, int sex,
                         bool whole_table)
{
    const size_t count = whole_table ? INDICES : IM_HEADLINES;
    im_uncertain found[INDICES][IM_MOST_CANDIDATES];
    complete(&tabulation->table, mixture->mean.logits + im_unknown(sex, 0), sex);
    for (size_t k = 0; k < mixture->count; k++) {
        find_intervals(tabulation, mixture->part[k], sex, count, found, k);
    }
    for (size_t k = 0; k < count; k++) {
        const im_uncertain mixed = im_mixture_interval(value_of(&tabulation->table, index_at(k)),
                                                       found[k], mixture->weight, mixture->count);
        if (k < IM_HEADLINES) {
            tabulation->headline[k] = mixed;
        } else {
            tabulation->table.column[IM_EX_LOWER][k - IM_HEADLINES] = mixed.lower;
            tabulation->table.column[IM_EX_UPPER][k - IM_HEADLINES] = mixed.upper;
        }
    }
    if (whole_table) {
        fill_rate_bounds(tabulation, mixture, sex);
    }
}
