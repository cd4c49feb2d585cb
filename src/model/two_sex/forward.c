/* In a strip of length g the births are known from the strip before. So the males follow at once,
 * they give the mating rate, and each cohort of women is then a problem of its own (cohort.h). */
#include "model/two_sex/forward.h"

#include "model/transport.h"
#include "model/two_sex/cohort.h"
#include "model/two_sex/mating.h"
#include "numerics/quadrature.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 200 };

/* Cohorts are numbered from the youngest, who is born in the strip's last row. The cohort on a = t
 * comes twice: first as born just after t = 0, then as alive just before. */
typedef struct {
    const im_densities *problem;
    size_t gestation, rows, cohorts;
    size_t start;                /* the time of row 0, in steps */
    double *surviving[IM_SEXES]; /* from each age to the next */
    double *carried;             /* from each mother's age through gestation */
    double *births[IM_SEXES];    /* by row */
    double *size[IM_SEXES];      /* by cohort: at entry for males, n in row 0 for females */
    double *alive[IM_SEXES];     /* cohorts x rows: survival since entry */
    double *nonpregnant;         /* cohorts x rows: n, c and the strip before's c of cohort.h */
    double *conceptions, *earlier;
    double *density[IM_SEXES];         /* rows x ages: the true M and N */
    double *younger[IM_SEXES];         /* by row: their younger side at a = t */
    double *remainder[IM_SEXES];       /* by row: see im_profiles */
    double *infant_survival[IM_SEXES]; /* from birth, by row */
    double *rate;                      /* rows x mothers */
    im_strip strip;
    im_mating mating;
} engine;

static size_t younger_twin(const engine *run)
{
    return run->gestation + run->start;
}

/* A cohort's age in row 0. */
static ptrdiff_t age_of(const engine *run, size_t cohort)
{
    return (ptrdiff_t)cohort - (ptrdiff_t)run->gestation - (cohort > younger_twin(run));
}

/* The cohort of a given age in a row; at a = t, the older. */
static size_t cohort_at(const engine *run, size_t row, size_t age)
{
    return age + run->gestation - row + (age >= run->start + row);
}

static im_profiles profiles_of(const engine *run, int sex)
{
    return (im_profiles){run->density[sex], run->younger[sex], run->remainder[sex], run->start};
}

static im_status allocate(engine *run, const im_densities *problem, im_pool *pool, im_error *error)
{
    const im_two_sex *model = problem->model;
    const size_t ages = problem->grid.ages;
    const size_t rows = model->gestation + 1;
    const size_t cohorts = ages + rows;
    *run = (engine){.problem = problem,
                    .gestation = model->gestation,
                    .rows = rows,
                    .cohorts = cohorts,
                    .carried = im_pool_doubles(pool, model->mothers.count),
                    .nonpregnant = im_pool_doubles(pool, cohorts * rows),
                    .conceptions = im_pool_doubles(pool, cohorts * rows),
                    .earlier = im_pool_doubles(pool, cohorts * rows),
                    .rate = im_pool_doubles(pool, rows * model->mothers.count)};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        run->surviving[sex] = im_pool_doubles(pool, cohorts + rows);
        run->births[sex] = im_pool_doubles(pool, rows);
        run->size[sex] = im_pool_doubles(pool, cohorts);
        run->alive[sex] = im_pool_doubles(pool, cohorts * rows);
        run->density[sex] = im_pool_doubles(pool, rows * ages);
        run->younger[sex] = im_pool_doubles(pool, rows);
        run->remainder[sex] = im_pool_doubles(pool, rows);
        run->infant_survival[sex] = im_pool_doubles(pool, rows);
    }
    run->strip =
        (im_strip){model, problem->grid, run->rate, false, im_cohort_workspace(model, pool)};
    return im_mating_init(&run->mating, model, problem->grid, pool, error);
}

static void set_mortality(engine *run, double *const cumulative[IM_SEXES])
{
    const im_grid grid = run->problem->grid;
    const im_run mothers = run->problem->model->mothers;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t age = 0; age < grid.ages; age++) {
            run->surviving[sex][age] = im_survival(grid, cumulative[sex], age, age + 1);
        }
        for (size_t row = 0; row < run->rows; row++) {
            run->infant_survival[sex][row] = im_survival(grid, cumulative[sex], 0, row);
        }
    }
    for (size_t b = 0; b < mothers.count; b++) {
        const size_t age = mothers.first + b;
        run->carried[b] = im_survival(grid, cumulative[IM_FEMALE], age, age + run->gestation);
    }
}

/* From (13) and (14): the first strip's births, and who is pregnant at t = 0. */
static void start_from_history(engine *run, const double *female_cumulative, im_forward *forward)
{
    const im_densities *problem = run->problem;
    const im_run mothers = problem->model->mothers;
    const im_profiles males = {.density = problem->history[IM_MALE]};
    const im_profiles females = {.density = problem->history[IM_FEMALE]};
    im_mating_meet(&run->mating, &males);
    im_mating_rate(&run->mating, &males, &females, run->rate);
    im_mating_births(&run->mating, &males, &females, run->carried, run->births);
    for (size_t i = 0; i < run->rows * mothers.count; i++) {
        const size_t node = i / mothers.count * problem->grid.ages + i % mothers.count;
        forward->history_conceptions[i] = run->rate[i] * females.density[node + mothers.first];
    }
    for (size_t age = 0; age < problem->grid.ages; age++) {
        const size_t cohort = cohort_at(run, 0, age);
        double *earlier = run->earlier + cohort * run->rows;
        im_cohort_history(&run->strip, age, forward->history_conceptions, female_cumulative,
                          earlier);
        forward->initially_pregnant[age] =
            im_cohort_pregnant(&run->strip, (ptrdiff_t)age, 0, earlier, NULL);
        for (int sex = 0; sex < IM_SEXES; sex++) {
            run->size[sex][cohort] = im_initial_density(problem, sex)[age];
            run->alive[sex][cohort * run->rows] = 1.0;
        }
    }
}

/* Births that are given replace the computed ones. The last strip may run past T: there the given
 * series is continued, without a jump, by the computed one. */
static void impose_births(engine *run, int sex)
{
    const double *given = run->problem->births[sex] + run->start;
    const size_t left = run->problem->interval - run->start;
    double *births = run->births[sex];
    for (size_t row = run->rows; row-- > 0;) {
        births[row] =
            row <= left ? given[row] : fmax(0.0, births[row] + given[left] - births[left]);
    }
}

/* Enters the strip's newborn, and notes the births up to T. */
static void admit_newborn(engine *run, int sex, im_forward *forward)
{
    if (run->problem->births[sex] != NULL) {
        impose_births(run, sex);
    }
    const double *births = run->births[sex];
    for (size_t row = run->start > 0 ? 1 : 0; row < run->rows; row++) {
        const size_t cohort = run->gestation - row;
        run->size[sex][cohort] = births[row];
        run->alive[sex][cohort * run->rows + row] = 1.0;
        if (run->start + row <= run->problem->interval) {
            forward->births[sex][run->start + row] = births[row];
        }
        /* In the first two strips the newborn are a piece of their own (mating.c), at first only a
         * few nodes long. Its error would be of third order, and second in the recovered hazard. */
        run->remainder[sex][row] =
            run->start > run->gestation
                ? 0.0
                : im_convolution_remainder(births, run->infant_survival[sex], run->rows, row,
                                           run->problem->grid.step);
    }
}

/* Eq. (20), per head. */
static void survive(engine *run, int sex)
{
    for (size_t cohort = 0; cohort < run->cohorts; cohort++) {
        const ptrdiff_t age = age_of(run, cohort);
        double *alive = run->alive[sex] + cohort * run->rows;
        for (size_t row = age < 0 ? (size_t)-age : 0; row < run->gestation; row++) {
            alive[row + 1] = alive[row] * run->surviving[sex][age + (ptrdiff_t)row];
        }
    }
}

static double true_density(const engine *run, int sex, size_t cohort, size_t row)
{
    const size_t at = cohort * run->rows + row;
    return run->alive[sex][at] * (sex == IM_MALE ? run->size[sex][cohort] : run->nonpregnant[at]);
}

/* From cohorts to age profiles. */
static void lay_out(engine *run, int sex)
{
    const size_t ages = run->problem->grid.ages;
    const size_t twin = younger_twin(run);
    for (size_t row = 0; row < run->rows; row++) {
        for (size_t age = 0; age < ages; age++) {
            run->density[sex][row * ages + age] =
                true_density(run, sex, cohort_at(run, row, age), row);
        }
        run->younger[sex][row] = twin < run->cohorts ? true_density(run, sex, twin, row) : 0.0;
    }
}

/* Leaves every woman as she is in row 0: right outside the fertile ages, a first guess inside. */
static void hold_women(engine *run)
{
    for (size_t cohort = 0; cohort < run->cohorts; cohort++) {
        for (size_t at = cohort * run->rows; at < (cohort + 1) * run->rows; at++) {
            run->nonpregnant[at] = run->size[IM_FEMALE][cohort];
            run->conceptions[at] = 0.0;
        }
    }
}

static void advance_women(engine *run)
{
    const im_two_sex *model = run->problem->model;
    run->strip.stiff |= im_cohort_is_stiff(&run->strip);
    for (size_t cohort = 0; cohort < run->cohorts; cohort++) {
        const size_t at = cohort * run->rows;
        if (im_cohort_is_fertile(model, age_of(run, cohort))) {
            im_cohort_advance(&run->strip, age_of(run, cohort), run->size[IM_FEMALE][cohort],
                              run->earlier + at, run->nonpregnant + at, run->conceptions + at);
        }
    }
    lay_out(run, IM_FEMALE);
}

/* Under the harmonic law A depends on the total of N, which depends on A. That is a Volterra
 * equation for the total, so successive substitution converges. The bilinear law needs one round.
 */
static bool solve_strip(engine *run, im_forward *forward)
{
    const im_profiles males = profiles_of(run, IM_MALE);
    const im_profiles females = profiles_of(run, IM_FEMALE);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        admit_newborn(run, sex, forward);
        survive(run, sex);
    }
    hold_women(run);
    lay_out(run, IM_MALE);
    lay_out(run, IM_FEMALE);
    im_mating_meet(&run->mating, &males);
    im_mating_rate(&run->mating, &males, &females, run->rate);
    double change = 1.0;
    for (int round = 0; round < MOST_ROUNDS && change > 1e-13; round++) {
        advance_women(run);
        change = im_mating_rate(&run->mating, &males, &females, run->rate);
    }
    im_mating_births(&run->mating, &males, &females, run->carried, run->births);
    return isfinite(run->births[IM_MALE][run->gestation] + run->births[IM_FEMALE][run->gestation]);
}

/* The last row becomes row 0, and every cohort moves up to make room for the newborn. */
static void next_strip(engine *run)
{
    const size_t rows = run->rows;
    const size_t shift = run->gestation;
    for (size_t cohort = run->cohorts; cohort-- > shift;) {
        const size_t last_row = (cohort - shift) * rows + shift;
        run->size[IM_MALE][cohort] = run->size[IM_MALE][cohort - shift];
        run->size[IM_FEMALE][cohort] = run->nonpregnant[last_row];
        for (int sex = 0; sex < IM_SEXES; sex++) {
            run->alive[sex][cohort * rows] = run->alive[sex][last_row];
        }
    }
    memset(run->earlier, 0, shift * rows * sizeof(double));
    memcpy(run->earlier + shift * rows, run->conceptions,
           (run->cohorts - shift) * rows * sizeof(double));
    run->start += shift;
}

static void take_census(const engine *run, im_forward *forward)
{
    const size_t ages = run->problem->grid.ages;
    const size_t row = run->problem->interval - run->start;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        memcpy(forward->density[sex], run->density[sex] + row * ages, ages * sizeof(double));
    }
    for (size_t age = 0; age < ages; age++) {
        const size_t cohort = cohort_at(run, row, age);
        const size_t at = cohort * run->rows;
        forward->pregnant[age] = run->alive[IM_FEMALE][at + row] *
                                 im_cohort_pregnant(&run->strip, age_of(run, cohort), row,
                                                    run->earlier + at, run->conceptions + at);
    }
}

im_status im_forward_init(im_forward *forward, const im_densities *problem, bool keep_rates,
                          im_pool *pool, im_error *error)
{
    const size_t gestation = problem->model->gestation;
    const size_t ages = problem->grid.ages;
    const size_t per_strip = (gestation + 1) * problem->model->mothers.count;
    const size_t strips = (problem->interval + gestation - 1) / gestation;
    *forward = (im_forward){.pregnant = im_pool_doubles(pool, ages),
                            .initially_pregnant = im_pool_doubles(pool, ages),
                            .history_conceptions = im_pool_doubles(pool, per_strip),
                            .rates = keep_rates ? im_pool_doubles(pool, strips * per_strip) : NULL,
                            .strips = strips};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        forward->births[sex] = im_pool_doubles(pool, problem->interval + 1);
        forward->density[sex] = im_pool_doubles(pool, ages);
    }
    return pool->failed ? im_fail_memory(error) : IM_OK;
}

static im_status march(engine *run, im_forward *forward, im_error *error)
{
    const size_t per_strip = run->rows * run->problem->model->mothers.count;
    forward->stiff_strips = 0;
    for (size_t strip = 0; strip < forward->strips; strip++) {
        if (strip > 0) {
            next_strip(run);
        }
        if (!solve_strip(run, forward)) {
            return im_fail(error, IM_NUMERICAL_ERROR,
                           "the population overflows at t = %g; lower k, beta or the census time",
                           (double)run->start * run->problem->grid.step);
        }
        forward->stiff_strips += run->strip.stiff;
        if (forward->rates != NULL) {
            memcpy(forward->rates + strip * per_strip, run->rate, per_strip * sizeof(double));
        }
    }
    take_census(run, forward);
    return IM_OK;
}

im_status im_forward_run(im_forward *forward, const im_densities *problem,
                         double *const cumulative[IM_SEXES], im_error *error)
{
    im_pool pool = {0};
    engine run;
    im_status status = allocate(&run, problem, &pool, error);
    if (status == IM_OK && problem->interval >= (size_t)4 * IM_HIGHEST_RANK) {
        im_mating_compress(&run.mating, &pool);
    }
    if (status == IM_OK) {
        set_mortality(&run, cumulative);
        start_from_history(&run, cumulative[IM_FEMALE], forward);
        status = march(&run, forward, error);
    }
    im_pool_free(&pool);
    return status;
}
