/* An interval for an index, such as e0, comes from two life tables: those at 1.96 standard
 * deviations either way along the direction in which the index is most uncertain. To first order
 * that is the delta method, but each end belongs to a possible table, and the two need not be
 * symmetric. */
#include "inverse/fit/intervals.h"

#include "demography/life_table.h"
#include "numerics/normal.h"

typedef struct {
    int sex;
    const double *logits;
    im_dense covariance; /* this sex's rows */
    im_life_table table, trial;
} tables;

/* The life expectancy at `from` if `to` is infinite; else the probability of dying between them. */
typedef struct {
    const char *name;
    size_t from;
    double to;
} life_index;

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

static double value_of(const im_life_table *table, life_index index)
{
    return isinf(index.to) ? table->column[IM_EX][index.from]
                           : im_life_table_probability(table, (double)index.from, index.to);
}

/* The derivative with respect to the logits, up to a factor. */
static void find_gradient(const tables *of, life_index index, double *gradient)
{
    double *const *column = of->table.column;
    double alive = 1.0;
    for (size_t age = index.from; age < IM_AGES && (double)age < index.to; age++) {
        const double dying = column[IM_QX][age];
        const double at_stake = age + 1 < IM_AGES
                                    ? alive * (1.0 - dying) * (column[IM_EX][age + 1] + 0.5)
                                    : alive * column[IM_EX][age] * column[IM_EX][age];
        gradient[age] = (isinf(index.to) ? at_stake : 1.0) *
                        im_hazard_per_logit(im_hazard_of_logit(of->logits[age]));
        alive *= 1.0 - dying;
    }
}

/* The estimate, then the lower and the upper end. */
static void find_interval(tables *of, life_index index, double interval[3])
{
    double gradient[IM_AGES] = {0};
    double direction[IM_AGES];
    find_gradient(of, index, gradient);
    for (size_t age = 0; age < IM_AGES; age++) {
        const double *row = im_dense_row(of->covariance, age) + im_unknown(of->sex, 0);
        direction[age] = im_dense_dot(row, gradient, IM_AGES);
    }
    const double variance = im_dense_dot(direction, gradient, IM_AGES);
    interval[0] = interval[1] = interval[2] = value_of(&of->table, index);
    for (int side = -1; side <= 1 && variance > 0.0; side += 2) {
        double logits[IM_AGES];
        for (size_t age = 0; age < IM_AGES; age++) {
            logits[age] = of->logits[age] + side * IM_NORMAL_95 * direction[age] / sqrt(variance);
        }
        complete(&of->trial, logits, of->sex);
        interval[1] = fmin(interval[1], value_of(&of->trial, index));
        interval[2] = fmax(interval[2], value_of(&of->trial, index));
    }
}

static void fill_rate_bound(tables *of, im_column bound, double quantile)
{
    double logits[IM_AGES];
    for (size_t age = 0; age < IM_AGES; age++) {
        const double variance = im_dense_row(of->covariance, age)[im_unknown(of->sex, age)];
        logits[age] = of->logits[age] + quantile * sqrt(fmax(variance, 0.0));
    }
    complete(&of->trial, logits, of->sex);
    for (size_t age = 0; age < IM_AGES; age++) {
        of->table.column[bound][age] = of->trial.column[IM_MX][age];
    }
}

static void add_summary(im_result *result, tables *of)
{
    static const life_index SUMMARY[] = {
        {"e0", 0, INFINITY}, {"e65", 65, INFINITY}, {"5q0", 0, 5.0}, {"45q15", 15, 60.0}};
    for (size_t k = 0; k < sizeof SUMMARY / sizeof *SUMMARY; k++) {
        double interval[3];
        find_interval(of, SUMMARY[k], interval);
        im_record_array(&result->record, interval,
                        im_vector(3, NULL, isinf(SUMMARY[k].to) ? "years" : "1"), "summary/%s/%s",
                        im_sex_name(of->sex), SUMMARY[k].name);
    }
}

im_status im_fit_add_life_table(im_result *result, im_pool *pool, const im_posterior *posterior,
                                int sex, im_error *error)
{
    const size_t offset = im_unknown(sex, 0);
    tables of = {.sex = sex,
                 .logits = posterior->logits + offset,
                 .covariance = im_dense_rows(posterior->covariance, offset, IM_AGES)};
    im_status status = im_life_table_init(&of.table, pool, 0.0, IM_AGES, IM_DATA_SHARE, error);
    if (status == IM_OK) {
        status = im_life_table_init(&of.trial, pool, 0.0, IM_AGES, IM_EX, error);
    }
    if (status != IM_OK) {
        return status;
    }
    double *const *column = of.table.column;
    complete(&of.table, of.logits, sex);
    fill_rate_bound(&of, IM_MX_LOWER, -IM_NORMAL_95);
    fill_rate_bound(&of, IM_MX_UPPER, IM_NORMAL_95);
    for (size_t age = 0; age < IM_AGES; age++) {
        double interval[3];
        find_interval(&of, (life_index){NULL, age, INFINITY}, interval);
        column[IM_EX_LOWER][age] = interval[1];
        column[IM_EX_UPPER][age] = interval[2];
        column[IM_DATA_SHARE][age] = posterior->data_share[offset + age];
    }
    im_result_add_hazard(result, sex, IM_AGES, column[IM_MX], column[IM_MX_LOWER],
                         column[IM_MX_UPPER]);
    im_result_add_life_table(result, "life_table", sex, &of.table);
    add_summary(result, &of);
    return IM_OK;
}
