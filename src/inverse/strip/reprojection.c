#include "inverse/strip/reprojection.h"

#include "core/limits.h"
#include "model/transport.h"
#include "model/two_sex/refine.h"

#include <math.h>

bool im_can_refine(const im_scheme *scheme, size_t refine)
{
    const im_two_sex *model = scheme->problem->model;
    return model == NULL ||
           model->fathers.count * model->mothers.count * refine * refine <= IM_MOST_VALUES;
}

static void take_census(const im_densities *problem, const im_forward *forward, size_t refine,
                        double *census)
{
    const size_t ages = problem->grid.ages;
    for (size_t age = 0; age < ages; age++) {
        census[age] = forward->density[IM_MALE][age * refine];
        census[ages + age] = forward->density[IM_FEMALE][age * refine] +
                             (problem->all_females ? forward->pregnant[age * refine] : 0.0);
    }
}

static im_status project_finely(const im_densities *problem, double *const cumulative[IM_SEXES],
                                size_t refine, double *census, im_error *error)
{
    im_pool pool = {0};
    im_forward forward;
    const im_densities fine = im_two_sex_refine(problem, refine, &pool);
    double *const finer[IM_SEXES] = {
        im_refine_cumulative(cumulative[IM_MALE], problem->grid.ages, refine, &pool),
        im_refine_cumulative(cumulative[IM_FEMALE], problem->grid.ages, refine, &pool)};
    im_status status =
        pool.failed ? im_fail_memory(error) : im_forward_init(&forward, &fine, false, &pool, error);
    if (status == IM_OK) {
        status = im_forward_run(&forward, &fine, finer, error);
    }
    if (status == IM_OK) {
        take_census(problem, &forward, refine, census);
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
    if (problem->model != NULL && refine > 1) {
        double *const cumulative[IM_SEXES] = {iterate, iterate + problem->grid.ages};
        return project_finely(problem, cumulative, refine, census, error);
    }
    const im_status status =
        im_scheme_iterates(scheme) ? im_scheme_run(scheme, iterate, refine, error) : IM_OK;
    if (status == IM_OK && problem->model != NULL) {
        take_census(problem, &scheme->forward, 1, census);
    } else if (status == IM_OK) {
        transport_rows(scheme, iterate, census);
    }
    return status;
}

im_status im_reproject(im_scheme *scheme, double *iterate, size_t refine, double *misfit,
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
