#include "model/two_sex/equilibrium.h"

#include "model/findings.h"
#include "model/two_sex/extinction.h"
#include "model/two_sex/waves.h"
#include "numerics/quadrature.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdio.h>

static const double *profile(const im_stable *trial, int sex)
{
    return trial->history[sex] + trial->model->gestation * trial->grid.ages;
}

static double total(const im_stable *trial, int sex)
{
    return im_integral(profile(trial, sex), trial->grid.ages, trial->grid.step);
}

/* H = F - N, for m0 = 1. */
static double *pregnant_women(const im_stable *trial, im_pool *pool)
{
    const im_grid grid = trial->grid;
    double *pregnant = im_pool_doubles(pool, grid.ages);
    for (size_t age = 0; pregnant != NULL && age < grid.ages; age++) {
        pregnant[age] =
            trial->sex_ratio * fmax(0.0, 1.0 - trial->nonpregnant[age]) *
            exp(-trial->growth * im_grid_age(grid, age) - trial->cumulative[IM_FEMALE][age]);
    }
    return pregnant;
}

/* Leaves the trial at the equilibrium and returns its m0, or NaN if there is none. */
static double settle(im_stable *trial, double strength, im_pool *pool)
{
    if (trial->model->law == IM_BILINEAR) {
        const double sons = im_stable_permanent_scale(trial, strength);
        if (!isnan(sons)) {
            im_stable_renewal(trial, 0.0, sons * strength);
        }
        return sons;
    }
    const double growth = im_stable_growth(trial, strength);
    if (isnan(growth)) {
        return NAN;
    }
    im_stable_renewal(trial, growth, strength);
    const double *pregnant = pregnant_women(trial, pool);
    return pregnant == NULL
               ? NAN
               : IM_STANDARD_MILLION / (total(trial, IM_MALE) + total(trial, IM_FEMALE) +
                                        im_integral(pregnant, trial->grid.ages, trial->grid.step));
}

im_status im_two_sex_start_at_equilibrium(im_densities *problem, double *const cumulative[IM_SEXES],
                                          double strength, im_pool *pool, im_error *error)
{
    im_stable trial;
    const im_status status = im_stable_init(&trial, problem, cumulative, pool, error);
    const double sons = status == IM_OK ? settle(&trial, strength, pool) : NAN;
    problem->history[IM_MALE] = problem->history[IM_FEMALE] = NULL;
    for (int sex = 0; sex < IM_SEXES && !isnan(sons); sex++) {
        problem->history[sex] = trial.history[sex];
        cblas_dscal((int)(im_history_rows(problem) * problem->grid.ages), sons, trial.history[sex],
                    1);
    }
    return pool->failed ? im_fail_memory(error) : status;
}

static void record_state(const im_stable *trial, double sons, im_pool *pool, im_result *result)
{
    static const char *const NAMES[] = {"male", "nonpregnant", "pregnant"};
    const im_grid grid = trial->grid;
    const double *states[] = {profile(trial, IM_MALE), profile(trial, IM_FEMALE),
                              pregnant_women(trial, pool)};
    double *density = im_pool_doubles(pool, grid.ages);
    double people = 0.0;
    im_record_axis(&result->record, 0.0, grid.step, grid.ages, "years", "state/age");
    for (size_t i = 0; !pool->failed && i < sizeof NAMES / sizeof *NAMES; i++) {
        for (size_t age = 0; age < grid.ages; age++) {
            density[age] = sons * states[i][age];
        }
        people += im_integral(density, grid.ages, grid.step);
        im_record_array(&result->record, density, im_vector(grid.ages, "state/age", "persons/year"),
                        "state/%s/density", NAMES[i]);
    }
    const double births[] = {sons, sons * trial->sex_ratio};
    im_report_equilibrium(&(im_totals){trial->growth, 1, &people, IM_SEXES, births}, result);
    result->converged = !trial->unsettled;
    if (trial->strip.stiff) {
        im_notes_add(&result->notes, IM_WARNING,
                     "women mate faster than the step resolves, so the equilibrium is only "
                     "first-order accurate; use a smaller step");
    }
}

static const char *verdict(bool holds)
{
    return holds ? "holds" : "fails";
}

/* Divided by Y_m Y_f, (3.15) reads A / Y_f + Y / Y_m = 1. */
static void report_conditions(im_stable *trial, double strength, im_result *result)
{
    const double sons = im_stable_renewal(trial, 0.0, strength);
    const double a = total(trial, IM_MALE);
    const double y = total(trial, IM_FEMALE) / trial->sex_ratio;
    const double y_m = sons * (a + trial->sex_ratio * y) / trial->sex_ratio; /* (3.13) */
    const double y_f = y_m * trial->sex_ratio;
    const double balance = a / y_f + y / y_m;
    const bool holds[] = {fabs(balance - 1.0) < 1e-6, y < y_m, a < y_f};
    im_record *record = &result->record;
    im_record_number(record, a, "years", "permanent/A");
    im_record_number(record, y, "years", "permanent/Y");
    im_record_number(record, y_m, "years", "permanent/Y_m");
    im_record_number(record, y_f, "years", "permanent/Y_f");
    for (int i = 0; i < 3; i++) {
        im_record_integer(record, holds[i], "permanent/condition_3_%d", 15 + i);
    }
    im_notes *notes = &result->notes;
    if (!(sons > 0.0) && strength > 0.0) { /* one sex is never born, at any scale of k */
        im_record_number(record, NAN, "1", "permanent/scale");
        return;
    }
    im_notes_add(notes, IM_REMARK, "(3.15) A/Y_f + Y/Y_m = 1 %s: the sum is %.7g",
                 verdict(holds[0]), balance);
    im_notes_add(notes, IM_REMARK, "(3.16) Y < Y_m %s: %.6g against %.6g", verdict(holds[1]), y,
                 y_m);
    im_notes_add(notes, IM_REMARK, "(3.17) A < Y_f %s: %.6g against %.6g", verdict(holds[2]), a,
                 y_f);

    const double scale = im_stable_permanent_scale(trial, strength > 0.0 ? strength : 1.0) *
                         (strength > 0.0 ? strength : 1.0);
    im_record_number(record, scale, "1", "permanent/scale");
    if (isnan(scale)) {
        im_notes_add(notes, IM_REMARK, "no scale of k gives a permanent solution");
    } else {
        im_notes_add(notes, IM_REMARK,
                     "a permanent solution exists at %.10g times the scenario's k "
                     "(--mating-strength)",
                     scale);
    }
}

/* If births per newborn rise with the size of the population, the linearised renewal equation has
 * a positive real root, and the state is the threshold between extinction and explosion. */
static void report_threshold(im_stable *trial, double scale, im_result *result)
{
    const double nudge = 1e-4;
    const double larger = im_stable_renewal(trial, 0.0, scale * exp(nudge));
    const double smaller = im_stable_renewal(trial, 0.0, scale * exp(-nudge));
    const double elasticity = log(larger / smaller) / (2.0 * nudge);
    im_record_number(&result->record, elasticity, "1", "elasticity");
    im_record_text(&result->record, elasticity > 0.0 ? "unstable" : "undecided", "@stability");
    im_notes_add(&result->notes, IM_REMARK, "1%% more people have %.3g%% more births each, so %s",
                 elasticity,
                 elasticity > 0.0 ? "the state is unstable: a smaller population dies out, and a "
                                    "larger one grows"
                                  : "size alone does not upset the state, though oscillations may");
}

static void report_waves(const im_stable *trial, double strength, im_result *result)
{
    double factor = NAN;
    if (im_stable_wave_growth(trial, strength, &factor, NULL) != IM_OK) {
        im_record_text(&result->record, "undecided", "@stability");
        return;
    }
    im_record_number(&result->record, factor, "1", "wave_growth");
    im_record_text(&result->record, factor < 1.0 ? "stable" : "unstable", "@stability");
    if (factor < 1.0) {
        im_notes_add(&result->notes, IM_REMARK,
                     "waves in the births die down: the state is stable");
    } else {
        im_notes_add(&result->notes, IM_REMARK,
                     "waves in the births grow %.2g times in a life span: the state is unstable, "
                     "and a long run oscillates",
                     factor);
    }
}

im_status im_two_sex_equilibrium(const im_densities *problem, double *const cumulative[IM_SEXES],
                                 double strength, im_result *result, im_error *error)
{
    im_pool pool = {0};
    im_stable trial;
    const im_status status = im_stable_init(&trial, problem, cumulative, &pool, error);
    if (status == IM_OK) {
        const char *cause = im_extinction_of(problem->model, problem->grid, strength).cause;
        const double sons = cause == NULL ? settle(&trial, strength, &pool) : NAN;
        if (cause != NULL) {
            char reason[80];
            snprintf(reason, sizeof reason, "%s, so the population dies out", cause);
            im_report_no_equilibrium(reason, result);
        } else if (isnan(sons)) {
            im_report_no_equilibrium(problem->model->law == IM_BILINEAR
                                         ? "births fall short of replacement at every size"
                                         : "births balance at no growth rate",
                                     result);
        } else {
            record_state(&trial, sons, &pool, result);
            if (problem->model->law == IM_BILINEAR) {
                report_threshold(&trial, sons * strength, result);
            } else {
                report_waves(&trial, strength, result);
            }
        }
        if (problem->model->law == IM_HARMONIC) {
            report_conditions(&trial, strength, result);
        }
    }
    const bool failed = pool.failed;
    im_pool_free(&pool);
    return failed ? im_fail_memory(error) : status;
}
