#include "inverse/strip/reprojection.h"

#include "model/transport.h"
#include "model/two_sex/regrid.h"

#include <math.h>

/* Values of k on a finer grid: as many as cost little, and as many as may be held. */
static const double FEW_VALUES = 3e6;
static const double MOST_VALUES = 6e7;

static double refined_values(const im_two_sex *model, size_t refine)
{
    return model != NULL ? (double)(model->fathers.count * model->mothers.count * refine * refine)
                         : 0.0;
}

bool im_can_refine(const im_scheme *scheme, size_t refine)
{
    return refined_values(scheme->problem->model, refine) <= MOST_VALUES;
}

/* At the nodes of the census, from a run whose own are `times / per` as many. */
static void take_census(const im_densities *problem, const im_forward *forward, size_t times,
                        size_t per, double *census)
{
    const size_t ages = problem->grid.ages;
    for (size_t age = 0; age < ages; age++) {
        const size_t node = age * times / per;
        census[age] = forward->density[IM_MALE][node];
        census[ages + age] = forward->density[IM_FEMALE][node] +
                             (problem->all_females ? forward->pregnant[node] : 0.0);
    }
}

/* On steps `refine` times shorter, or for 0 twice as long. */
static im_status project_regridded(const im_densities *problem, double *iterate, size_t refine,
                                   double *census, im_error *error)
{
    im_pool pool = {0};
    im_forward forward;
    double *const cumulative[IM_SEXES] = {iterate, iterate + problem->grid.ages};
    const im_regridded other = refine > 0 ? im_on_finer_steps(problem, cumulative, refine, &pool)
                                          : im_on_double_steps(problem, cumulative, &pool);
    im_status status = pool.failed ? im_fail_memory(error)
                                   : im_forward_init(&forward, &other.problem, false, &pool, error);
    if (status == IM_OK) {
        status = im_forward_run(&forward, &other.problem, other.cumulative, error);
    }
    if (status == IM_OK) {
        take_census(problem, &forward, refine > 0 ? refine : 1, refine > 0 ? 1 : 2, census);
    }
    im_pool_free(&pool);
    return status;
}

/* Eq. (20), less the losses. */
static void transport_rows(const im_scheme *scheme, const double *iterate, double *census)
{
    const im_densities *problem = scheme->problem;
    const size_t ages = problem->grid.ages;
    for (size_t row = 0; row < scheme->rows; row++) {
        const int sex = im_sex_of_row(scheme, row);
        const size_t patch = row % im_populations(problem);
        if (!im_scheme_seeks(scheme, row)) {
            continue;
        }
        im_transport(problem->grid, iterate + row * ages,
                     im_initial_density(problem, sex) + patch * ages,
                     problem->births[sex] + patch * (problem->interval + 1), problem->interval,
                     census + row * ages);
        for (size_t age = 0; age < ages; age++) {
            census[row * ages + age] *= exp(-im_known_loss(problem, sex, patch * ages + age));
        }
    }
}

static im_status project(im_scheme *scheme, double *iterate, size_t refine, double *census,
                         im_error *error)
{
    const im_densities *problem = scheme->problem;
    if (problem->model != NULL && refine != 1) {
        return project_regridded(problem, iterate, refine, census, error);
    }
    const im_status status =
        im_scheme_iterates(scheme) ? im_scheme_run(scheme, iterate, refine, error) : IM_OK;
    if (status == IM_OK && problem->model != NULL) {
        take_census(problem, &scheme->forward, 1, 1, census);
    } else if (status == IM_OK) {
        transport_rows(scheme, iterate, census);
    }
    return status;
}

/* The log of the projected census over the given one. */
static im_status find_misfit(im_scheme *scheme, double *iterate, size_t refine, double *misfit,
                             im_error *error)
{
    const im_status status = project(scheme, iterate, refine, misfit, error);
    for (size_t i = 0; status == IM_OK && i < scheme->size; i++) {
        const double log_ratio = log(misfit[i] / scheme->census[i]);
        const bool is_sought = im_scheme_seeks(scheme, i / scheme->problem->grid.ages);
        misfit[i] = is_sought && isfinite(log_ratio) ? log_ratio : 0.0;
    }
    return status;
}

/* A method of third order errs by a seventh of what doubling its step changes. That is within a
 * factor of 2.4 for the second order and the fourth. */
static void infer_from_double_steps(const im_scheme *scheme, double *defect)
{
    const size_t ages = scheme->problem->grid.ages;
    for (size_t i = 0; i < scheme->size; i++) {
        defect[i] /= -7.0;
    }
    for (size_t i = 0; i < scheme->size; i++) {
        const size_t age = i % ages;
        const bool is_last = age + 1 == ages || age + 1 == scheme->problem->interval;
        if (age % 2 == 1) {
            defect[i] = is_last ? defect[i - 1] : (defect[i - 1] + defect[i + 1]) / 2.0;
        }
    }
}

im_status im_reproject(im_scheme *scheme, double *iterate, size_t refine, double *misfit,
                       double *defect, im_error *error)
{
    const im_status status = find_misfit(scheme, iterate, refine, defect, error);
    const im_status own = status == IM_OK ? find_misfit(scheme, iterate, 1, misfit, error) : status;
    for (size_t i = 0; own == IM_OK && i < scheme->size; i++) {
        defect[i] -= misfit[i];
    }
    if (refine == 0) {
        infer_from_double_steps(scheme, defect);
    }
    return own;
}

size_t im_comparison_grid(const im_scheme *scheme)
{
    const im_densities *problem = scheme->problem;
    if (problem->model != NULL && refined_values(problem->model, 2) > FEW_VALUES &&
        problem->model->gestation % 2 == 0 && problem->interval % 2 == 0 &&
        problem->model->gestation >= 12) {
        return 0;
    }
    return im_can_refine(scheme, 2) ? 2 : 1;
}

im_status im_check_given_births(im_scheme *scheme, double *iterate, double *log_ratio,
                                im_error *error)
{
    const im_densities *given = scheme->problem;
    *log_ratio = 0.0;
    if (given->model == NULL || given->births[IM_MALE] == NULL ||
        given->births[IM_FEMALE] == NULL) {
        return IM_OK;
    }
    double least = NAN;
    im_densities closed = *given;
    closed.births[IM_MALE] = closed.births[IM_FEMALE] = NULL;
    double *const cumulative[IM_SEXES] = {iterate, iterate + given->grid.ages};
    if (im_forward_run(&scheme->forward, &closed, cumulative, error) == IM_OK) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            const double ratio = log(scheme->forward.births[sex][given->interval] /
                                     scheme->census[(size_t)sex * given->grid.ages]);
            least = isfinite(ratio) && !(fabs(least) < fabs(ratio)) ? ratio : least;
        }
    }
    *log_ratio = isnan(least) ? 0.0 : least;
    return im_scheme_run(scheme, iterate, 1, error);
}
