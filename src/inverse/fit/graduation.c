#include "inverse/fit/graduation.h"

#include <string.h>

/* Cohort sizes follow slow swings, with Matern's correlation of order 3/2, and short booms and
 * slumps on top. The exponentials of a distance are ratios of those of the two cohorts. */
static void fill_kernel(im_dense kernel, const im_cells *cells, double *slow, double *fast)
{
    const double slow_rate = sqrt(3.0) / 30.0;
    for (size_t i = 0; i < cells->count; i++) {
        slow[i] = exp(slow_rate * cells->cohort[i]);
        fast[i] = exp(cells->cohort[i] / 3.0);
        const double slow_size = 100.0 / slow[i];
        const double fast_size = 2.0 / fast[i];
        for (size_t j = 0; j <= i; j++) {
            const double apart = slow_rate * (cells->cohort[i] - cells->cohort[j]);
            im_dense_row(kernel, i)[j] = (1.0 + apart) * slow_size * slow[j] + fast_size * fast[j];
            im_dense_row(kernel, j)[i] = im_dense_row(kernel, i)[j];
        }
    }
}

/* Most of an open group is near its lower end. */
static void fill_average(double *row, const im_cells *cells, im_index_range range, bool open)
{
    double total = 0.0;
    for (size_t c = range.first; c < range.end; c++) {
        const double beyond = cells->cohort[c] - fmax(cells->cohort[range.first], 70.0);
        row[c] = cells->width[c] * (open ? exp(-fmax(beyond, 0.0) / 5.0) : 1.0);
        total += row[c];
    }
    for (size_t c = range.first; c < range.end; c++) {
        row[c] /= total;
    }
}

/* kriging = inverse(A K A') A K, for the rows A of one sex. */
static im_status fill_kriging(const im_graduation *graduation, im_pool *pool, size_t first,
                              size_t count, im_error *error)
{
    const im_dense average = im_dense_rows(graduation->average, first, count);
    const im_dense cross = im_dense_alloc(pool, count, average.columns);
    const im_dense among = im_dense_alloc(pool, count, count);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    im_dense_multiply(cross, average, graduation->kernel, IM_AS_IS);
    im_dense_multiply(among, cross, average, IM_RIGHT_TRANSPOSED);
    if (isnan(im_dense_invert(among))) {
        return im_fail(error, IM_NUMERICAL_ERROR,
                       "the first census's age groups are too narrow to interpolate; merge them");
    }
    im_dense_multiply(im_dense_rows(graduation->kriging, first, count), among, cross, IM_AS_IS);
    return IM_OK;
}

im_status im_graduation_init(im_graduation *graduation, im_pool *pool, const im_grouping *grouping,
                             const im_cells *cells, im_error *error)
{
    const im_cohort_groups *sources = &grouping->sources;
    *graduation = (im_graduation){grouping,
                                  cells,
                                  im_dense_alloc(pool, cells->count, cells->count),
                                  im_dense_alloc(pool, sources->count, cells->count),
                                  im_dense_alloc(pool, sources->count, cells->count),
                                  im_dense_alloc(pool, sources->count, cells->count),
                                  im_pool_doubles(pool, sources->count),
                                  im_pool_doubles(pool, cells->count)};
    double *by_cell = im_pool_doubles(pool, cells->count);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    fill_kernel(graduation->kernel, cells, by_cell, graduation->log_size);
    size_t males = 0;
    for (size_t s = 0; s < sources->count; s++) {
        fill_average(im_dense_row(graduation->average, s), cells, cells->source[s],
                     sources->group[s].open);
        males += sources->group[s].sex == IM_MALE;
    }
    const im_status status = fill_kriging(graduation, pool, 0, males, error);
    return status != IM_OK ? status
                           : fill_kriging(graduation, pool, males, sources->count - males, error);
}

static double sum_over(const double *values, im_index_range range)
{
    double sum = 0.0;
    for (size_t c = range.first; c < range.end; c++) {
        sum += values[c];
    }
    return sum;
}

/* The log size of each source's cohorts, less the mean of these. Half a person keeps it finite. */
static void find_log_sizes(const im_graduation *graduation, int sex, const double *survivors)
{
    const im_cohort_groups *sources = &graduation->grouping->sources;
    double *log_size = graduation->scratch;
    double total = 0.0;
    double persons = 0.0;
    for (size_t s = 0; s < sources->count; s++) {
        if (sources->group[s].sex == sex) {
            const double count = sources->group[s].count + 0.5;
            log_size[s] = log(count / sum_over(survivors, graduation->cells->source[s]));
            total += count * log_size[s];
            persons += count;
        }
    }
    for (size_t s = 0; s < sources->count; s++) {
        log_size[s] = sources->group[s].sex == sex ? log_size[s] - total / persons : 0.0;
    }
}

static void share_source(const im_graduation *graduation, size_t source, double *persons)
{
    const double steepest = 3.0; /* next to an empty group the interpolant swings without bound */
    const im_cohort_groups *sources = &graduation->grouping->sources;
    const im_index_range range = graduation->cells->source[source];
    const double survivors = sum_over(persons, range);
    for (size_t c = range.first; c < range.end; c++) {
        im_dense_row(graduation->stationary, source)[c] = persons[c] / survivors;
        const double tilt = graduation->log_size[c] - graduation->scratch[source];
        persons[c] *= exp(fmax(-steepest, fmin(steepest, tilt)));
    }
    const double factor = sources->group[source].count / sum_over(persons, range);
    for (size_t c = range.first; c < range.end; c++) {
        persons[c] *= factor;
    }
}

void im_graduate(const im_graduation *graduation, const double *hazard, im_dense persons)
{
    const im_cells *cells = graduation->cells;
    const im_cohort_groups *sources = &graduation->grouping->sources;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        double *row = im_dense_row(persons, (size_t)sex);
        im_cells_hazard_before(cells, hazard + im_unknown(sex, 0), row);
        for (size_t c = 0; c < cells->count; c++) {
            row[c] = cells->width[c] * exp(-row[c]);
        }
        find_log_sizes(graduation, sex, row);
        memset(graduation->log_size, 0, cells->count * sizeof(double));
        im_dense_add_transposed(graduation->log_size, 1.0, graduation->kriging,
                                graduation->scratch);
        for (size_t s = 0; s < sources->count; s++) {
            if (sources->group[s].sex == sex) {
                share_source(graduation, s, row);
            }
        }
    }
}

/* Two projections: a source's total is known, and so is what kriging infers from the totals. */
static void remove_known(const im_graduation *graduation, im_dense persons, int sex, im_dense mean,
                         double *derivative)
{
    const im_cohort_groups *sources = &graduation->grouping->sources;
    const im_index_range *range = graduation->cells->source;
    for (size_t s = 0; s < sources->count; s++) {
        if (sources->group[s].sex == sex && sources->group[s].count > 0.0) {
            const double per_person = sum_over(derivative, range[s]) / sources->group[s].count;
            for (size_t c = range[s].first; c < range[s].end; c++) {
                derivative[c] -= per_person * im_dense_row(persons, (size_t)sex)[c];
            }
        }
    }
    im_dense_apply(graduation->scratch, graduation->kriging, derivative);
    for (size_t s = 0; s < sources->count; s++) {
        for (size_t c = range[s].first; c < range[s].end && sources->group[s].sex == sex; c++) {
            derivative[c] -= graduation->scratch[s] * im_dense_row(mean, s)[c];
        }
    }
}

void im_graduation_leave_unknown(const im_graduation *graduation, im_dense persons, int sex,
                                 double *derivative)
{
    remove_known(graduation, persons, sex, graduation->average, derivative);
}

void im_graduation_follow_survival(const im_graduation *graduation, im_dense persons, int sex,
                                   double *derivative)
{
    remove_known(graduation, persons, sex, graduation->stationary, derivative);

    /* The log sizes are taken from their mean, so survival that all cells share changes nothing. */
    const im_cohort_groups *sources = &graduation->grouping->sources;
    const double shared = sum_over(derivative, (im_index_range){0, graduation->cells->count});
    double total = 0.0;
    for (size_t s = 0; s < sources->count; s++) {
        total += sources->group[s].sex == sex ? sources->group[s].count + 0.5 : 0.0;
    }
    for (size_t s = 0; s < sources->count; s++) {
        const im_index_range range = graduation->cells->source[s];
        const double weight = (sources->group[s].count + 0.5) / total;
        for (size_t c = range.first; c < range.end && sources->group[s].sex == sex; c++) {
            derivative[c] -= shared * weight * im_dense_row(graduation->stationary, s)[c];
        }
    }
}
