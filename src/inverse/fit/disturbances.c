#include "inverse/fit/disturbances.h"

/* How a process over age reaches a target's residual. */
typedef enum {
    YEARS_LIVED,  /* a rate, over the years that the cohorts spend at each age */
    AGE_REACHED,  /* an error of the second census */
    AGE_CHANGE,   /* an error that both censuses make at the same ages */
    BORN_BETWEEN, /* an error of the births */
    MORTALITY     /* an error of the second census, in proportion to the cumulative hazard */
} loading_kind;

typedef struct {
    im_cause cause;
    loading_kind loading;
    double size;
    double (*profile)(double age);
    double range; /* in years of age; infinite if one number moves all ages */
    double sex_correlation;
} age_process;

/* The labour peak of Rogers & Castro (1981), with its top at 1. */
static double labour_peak(double age, double top, double width)
{
    const double z = (age - top) / width;
    return exp(1.0 - z - exp(-z));
}

static double workers_and_their_children(double age)
{
    return labour_peak(age, 23.0, 5.0) + 1.2 * exp(-age / 5.0) + 0.07;
}

static double students_and_soldiers(double age)
{
    return labour_peak(age, 20.0, 4.5);
}

static double families(double age)
{
    return 0.35 + 0.65 / (1.0 + exp((age - 46.0) / 5.0));
}

static double young_children(double age)
{
    return exp(-age / 6.0);
}

static double everyone(double age)
{
    (void)age;
    return 1.0;
}

static const age_process PROCESSES[] = {
    {IM_CAUSE_YOUNG_MIGRATION, YEARS_LIVED, 1.0, workers_and_their_children, 25.0, 0.95},
    {IM_CAUSE_YOUNG_MIGRATION, YEARS_LIVED, 1.7, students_and_soldiers, 4.0, 0.4},
    {IM_CAUSE_FAMILY_MIGRATION, YEARS_LIVED, 1.0, families, 20.0, 0.8},
    {IM_CAUSE_COVERAGE, AGE_REACHED, 1.0, everyone, INFINITY, 0.98},
    {IM_CAUSE_MISSED_CHILDREN, BORN_BETWEEN, 1.0, everyone, INFINITY, 0.95},
    {IM_CAUSE_MISSED_CHILDREN, AGE_CHANGE, 3.0, young_children, INFINITY, 0.95},
    {IM_CAUSE_MISCOUNT, AGE_REACHED, 1.0, everyone, 2.5, 0.7},
    {IM_CAUSE_OLD_AGE_MISCOUNT, MORTALITY, 1.0, everyone, 5.0, 0.85},
    {IM_CAUSE_OLD_AGE_MISCOUNT, MORTALITY, 0.5, everyone, INFINITY, 0.85},
};

_Static_assert(sizeof PROCESSES / sizeof *PROCESSES == IM_AGE_PROCESSES, "one kernel each");
_Static_assert(MORTALITY + 1 == IM_LOADINGS, "one matrix each");

/* What is left of the uncertainty about a sex's migration when its net migration is given. */
static const double UNRECORDED_MIGRATION = 0.1;

/* How far the slope of log cohort size within a broad source may be from the one assumed, per year
 * of age. Past births, migration and mortality set it, and the narrow groups do not show them. */
static const double BROAD_TILT = 0.02;
static const double BROAD_TILT_SEX_CORRELATION = 0.8;

static const double SET_ASIDE_VARIANCE = 1e4; /* of a log ratio: it says nothing */

const char *im_cause_name(im_cause cause)
{
    static const char *const NAMES[IM_CAUSES] = {
        "departure",       "graduation", "young_migration",  "family_migration", "coverage",
        "missed_children", "miscount",   "old_age_miscount", "small_numbers"};
    return NAMES[cause];
}

static void fill_kernel(im_dense kernel, const age_process *process)
{
    double size[IM_AGES], correlation[IM_AGES];
    for (size_t age = 0; age < IM_AGES; age++) {
        size[age] = process->size * process->profile((double)age + 0.5);
        correlation[age] = im_matern((double)age / process->range);
    }
    for (size_t x = 0; x < IM_AGES; x++) {
        for (size_t y = 0; y < IM_AGES; y++) {
            im_dense_row(kernel, x)[y] = size[x] * size[y] * correlation[x > y ? x - y : y - x];
        }
    }
}

im_status im_disturbances_init(im_disturbances *disturbances, im_pool *pool,
                               const im_projection *projection, im_error *error)
{
    const size_t targets = projection->grouping.targets.count;
    *disturbances = (im_disturbances){
        .projection = projection,
        .by_cell = im_dense_alloc(pool, targets, projection->cells.count),
        .by_cell_scratch = im_dense_alloc(pool, targets, projection->cells.count),
        .by_age_scratch = im_dense_alloc(pool, targets, IM_AGES),
        .by_target_scratch = im_dense_alloc(pool, targets, targets),
        .broad_tilt = im_pool_doubles(pool, targets),
        .infant_timing = im_pool_doubles(pool, targets),
    };
    for (size_t k = 0; k < IM_LOADINGS; k++) {
        disturbances->loading[k] = im_dense_alloc(pool, targets, IM_AGES);
    }
    for (size_t k = 0; k < IM_AGE_PROCESSES; k++) {
        disturbances->kernel[k] = im_dense_alloc(pool, IM_AGES, IM_AGES);
    }
    if (pool->failed) {
        return im_fail_memory(error);
    }
    for (size_t k = 0; k < IM_AGE_PROCESSES; k++) {
        fill_kernel(disturbances->kernel[k], &PROCESSES[k]);
    }
    return IM_OK;
}

static size_t year_of(double age)
{
    return (size_t)fmax(0.0, fmin(age, IM_AGES - 1));
}

static void load_target(im_disturbances *disturbances, size_t target)
{
    const im_projection *projection = disturbances->projection;
    const im_cells *cells = &projection->cells;
    const int sex = projection->grouping.targets.group[target].sex;
    const double unrecorded = projection->migration_given[sex] ? UNRECORDED_MIGRATION : 1.0;
    double *row[IM_LOADINGS];
    for (size_t k = 0; k < IM_LOADINGS; k++) {
        row[k] = im_dense_row(disturbances->loading[k], target);
    }
    for (size_t c = cells->target[target].first; c < cells->target[target].end; c++) {
        const double share = im_dense_row(projection->share, target)[c];
        const size_t reached = year_of(cells->cohort[c] + projection->grouping.interval);
        for (size_t age = 0; age < IM_AGES; age++) {
            row[YEARS_LIVED][age] += unrecorded * share * im_dense_row(cells->time, c)[age];
        }
        row[AGE_REACHED][reached] += share;
        row[MORTALITY][reached] += share * projection->cumulative_hazard[target];
        row[AGE_CHANGE][reached] += share;
        if (cells->cohort[c] < 0.0) {
            row[BORN_BETWEEN][reached] += share;
        } else {
            row[AGE_CHANGE][year_of(cells->cohort[c])] -= share;
        }
    }
}

/* The change in the log of a target's survivors if, within each broad source, the log of cohort
 * size rises by 1 with each year of age and the source keeps its count. */
static double tilt_effect(const im_projection *projection, size_t target)
{
    const im_cells *cells = &projection->cells;
    const im_cohort_groups *sources = &projection->grouping.sources;
    const int sex = projection->grouping.targets.group[target].sex;
    const double *persons = im_dense_row(projection->persons, (size_t)sex);
    const double *share = im_dense_row(projection->share, target);
    double effect = 0.0;
    for (size_t s = 0; s < sources->count; s++) {
        const im_cohort_group *source = &sources->group[s];
        if (source->sex == sex && source->count > 0.0 && im_group_is_broad(source)) {
            const im_cell_range range = cells->source[s];
            const double mean_age = im_dense_dot(persons + range.first, cells->cohort + range.first,
                                                 range.end - range.first) /
                                    source->count;
            for (size_t c = range.first; c < range.end; c++) {
                effect += share[c] * (cells->cohort[c] - mean_age);
            }
        }
    }
    return effect;
}

void im_disturbances_update(im_disturbances *disturbances, const double *hazard)
{
    const im_projection *projection = disturbances->projection;
    const im_cohort_groups *targets = &projection->grouping.targets;
    for (size_t k = 0; k < IM_LOADINGS; k++) {
        im_dense_clear(disturbances->loading[k]);
    }
    im_dense_copy(disturbances->by_cell, projection->share);
    im_dense_apply(disturbances->infant_timing, projection->share, projection->cells.infant_timing);
    for (size_t t = 0; t < targets->count; t++) {
        const int sex = targets->group[t].sex;
        disturbances->broad_tilt[t] = tilt_effect(projection, t);
        disturbances->infant_timing[t] *= hazard[im_unknown(sex, 0)];
        load_target(disturbances, t);
        im_graduation_leave_unknown(&projection->graduation, projection->persons, sex,
                                    im_dense_row(disturbances->by_cell, t));
    }
}

/* covariance += loading kernel loading', reduced between targets of opposite sex. */
static void add_process(const im_disturbances *disturbances, im_dense covariance, im_dense loading,
                        im_dense kernel, double sex_correlation, im_dense scratch)
{
    const im_cohort_group *target = disturbances->projection->grouping.targets.group;
    const im_dense full = disturbances->by_target_scratch;
    im_dense_multiply(scratch, loading, kernel, IM_AS_IS);
    im_dense_multiply(full, scratch, loading, IM_TRANSPOSED);
    for (size_t i = 0; i < full.rows; i++) {
        for (size_t j = 0; j < full.columns; j++) {
            im_dense_row(covariance, i)[j] +=
                im_dense_row(full, i)[j] * (target[i].sex == target[j].sex ? 1.0 : sex_correlation);
        }
    }
}

void im_disturbances_covariance(const im_disturbances *disturbances, im_cause cause,
                                im_dense covariance)
{
    const im_projection *projection = disturbances->projection;
    im_dense_clear(covariance);
    if (cause == IM_CAUSE_GRADUATION) {
        add_process(disturbances, covariance, disturbances->by_cell, projection->graduation.kernel,
                    0.8, disturbances->by_cell_scratch);
    }
    for (size_t t = 0; cause == IM_CAUSE_SMALL_NUMBERS && t < covariance.rows; t++) {
        im_dense_row(covariance, t)[t] = 1.0 / projection->expected[t];
    }
    for (size_t k = 0; k < IM_AGE_PROCESSES; k++) {
        const age_process *process = &PROCESSES[k];
        if (process->cause == cause) {
            add_process(disturbances, covariance, disturbances->loading[process->loading],
                        disturbances->kernel[k], process->sex_correlation,
                        disturbances->by_age_scratch);
        }
    }
}

static void add_broad_tilt(const im_disturbances *disturbances, im_dense covariance)
{
    const im_cohort_group *target = disturbances->projection->grouping.targets.group;
    const double *effect = disturbances->broad_tilt;
    const double variance = BROAD_TILT * BROAD_TILT;
    for (size_t i = 0; i < covariance.rows; i++) {
        for (size_t j = 0; j < covariance.columns; j++) {
            im_dense_row(covariance, i)[j] +=
                variance * effect[i] * effect[j] *
                (target[i].sex == target[j].sex ? 1.0 : BROAD_TILT_SEX_CORRELATION);
        }
    }
}

/* Chance, the timing of infant deaths, the ages within broad sources, and the error of the cells'
 * quadrature. */
void im_disturbances_fixed(const im_disturbances *disturbances, im_dense covariance)
{
    im_dense_copy(covariance, disturbances->projection->chance);
    im_dense_add_outer(covariance, 1.0, disturbances->infant_timing, disturbances->infant_timing);
    add_broad_tilt(disturbances, covariance);
    for (size_t t = 0; t < covariance.rows; t++) {
        const double quadrature =
            2e-5 + 1e-3 * fabs(disturbances->projection->cumulative_hazard[t]);
        im_dense_row(covariance, t)[t] += quadrature * quadrature;
        if (disturbances->projection->set_aside[t]) {
            im_dense_row(covariance, t)[t] += SET_ASIDE_VARIANCE;
        }
    }
}
