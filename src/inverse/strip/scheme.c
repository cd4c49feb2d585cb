#include "inverse/strip/scheme.h"

#include "inverse/strip/strips.h"
#include "model/bridge.h"
#include "model/transport.h"

#include <math.h>
#include <string.h>

im_status im_scheme_init(im_scheme *scheme, const im_densities *problem,
                         const im_forward_model *projection, im_pool *pool, im_error *error)
{
    const size_t of_sex = im_populations(problem) * problem->grid.ages;
    *scheme = (im_scheme){.problem = problem,
                          .projection = projection,
                          .rows = IM_SEXES * im_populations(problem),
                          .size = IM_SEXES * of_sex,
                          .census = im_pool_filled(pool, IM_SEXES * of_sex, NAN),
                          .increments = im_pool_filled(pool, IM_SEXES * of_sex, NAN)};
    if (pool->failed) {
        return im_fail_memory(error);
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (problem->census[sex] != NULL) {
            memcpy(scheme->census + (size_t)sex * of_sex, problem->census[sex],
                   of_sex * sizeof(double));
        }
    }
    if (problem->model == NULL) {
        return IM_OK;
    }
    const im_status status = im_forward_init(&scheme->forward, problem, true, pool, error);
    return status == IM_OK ? im_women_init(&scheme->women, problem, &scheme->forward, pool, error)
                           : status;
}

bool im_scheme_seeks(const im_scheme *scheme, size_t row)
{
    const int sex = im_sex_of_row(scheme, row);
    return scheme->problem->census[sex] != NULL && scheme->problem->known[sex] == NULL;
}

bool im_scheme_computes_births(const im_scheme *scheme, size_t row)
{
    return scheme->projection != NULL ||
           scheme->problem->births[im_sex_of_row(scheme, row)] == NULL;
}

bool im_scheme_has_level(const im_scheme *scheme, size_t row)
{
    return im_scheme_seeks(scheme, row) && im_scheme_computes_births(scheme, row) &&
           scheme->census[row * scheme->problem->grid.ages] > 0.0;
}

double im_scheme_level(const im_scheme *scheme, size_t row)
{
    return im_scheme_has_level(scheme, row) ? scheme->increments[row * scheme->problem->grid.ages]
                                            : 0.0;
}

void im_scheme_set_limits(const im_scheme *scheme, double *iterate)
{
    const size_t ages = scheme->problem->grid.ages;
    for (size_t row = 0; row < scheme->rows; row++) {
        const size_t limit = im_scheme_seeks(scheme, row) ? im_scheme_limit(scheme, row) : ages;
        for (size_t age = limit; age < ages; age++) {
            iterate[row * ages + age] = INFINITY;
        }
    }
}

void im_scheme_start(const im_scheme *scheme, const double *hazard, double *iterate)
{
    const im_densities *problem = scheme->problem;
    for (size_t row = 0; row < scheme->rows; row++) {
        const double *known = problem->known[im_sex_of_row(scheme, row)];
        im_cumulative_hazard(problem->grid, known != NULL ? known : hazard,
                             iterate + row * problem->grid.ages);
    }
}

im_status im_scheme_run(im_scheme *scheme, double *iterate, size_t refine, im_error *error)
{
    double *const cumulative[IM_SEXES] = {iterate, iterate + scheme->size / IM_SEXES};
    const im_forward_model *projection = scheme->projection;
    scheme->runs++;
    return projection != NULL
               ? projection->run(projection->model, cumulative, refine, scheme->problem, error)
               : im_forward_run(&scheme->forward, scheme->problem, cumulative, error);
}

typedef struct {
    const im_scheme *scheme;
    size_t row;
} entrants;

static double undying_entrants(void *context, size_t age, const double *cumulative)
{
    (void)cumulative;
    const entrants *cohorts = context;
    const im_densities *problem = cohorts->scheme->problem;
    const int sex = im_sex_of_row(cohorts->scheme, cohorts->row);
    const size_t patch = cohorts->row % im_populations(problem);
    const size_t first = patch * problem->grid.ages;
    const double *births = problem->births[sex] != NULL
                               ? problem->births[sex] + patch * (problem->interval + 1)
                               : cohorts->scheme->forward.births[sex];
    return im_entry_size(im_initial_density(problem, sex) + first, births, problem->interval, age) *
           exp(-im_known_loss(problem, sex, first + age));
}

static bool has_pregnancy(const im_scheme *scheme, size_t row)
{
    return im_sex_of_row(scheme, row) == IM_FEMALE && scheme->problem->model != NULL;
}

static void march(im_scheme *scheme, size_t row, double *iterate)
{
    const size_t ages = scheme->problem->grid.ages;
    const bool with_pregnancy = has_pregnancy(scheme, row);
    entrants cohorts = {scheme, row};
    im_march_strips(scheme->census + row * ages, ages, im_scheme_limit(scheme, row),
                    scheme->problem->interval, with_pregnancy ? im_undying_women : undying_entrants,
                    with_pregnancy ? (void *)&scheme->women : &cohorts,
                    scheme->increments + row * ages, iterate + row * ages);
    if (scheme->problem->model == NULL) {
        im_bridge_empty_cohorts(scheme->census + row * ages, ages, scheme->problem->interval,
                                iterate + row * ages);
    }
}

im_status im_scheme_sweep(im_scheme *scheme, double *iterate, bool in_turn, im_error *error)
{
    bool is_current = false;
    for (size_t row = 0; row < scheme->rows; row++) {
        if (!im_scheme_seeks(scheme, row)) {
            continue;
        }
        const bool needs_model =
            has_pregnancy(scheme, row) || im_scheme_computes_births(scheme, row);
        if (needs_model && !is_current) {
            const im_status status = im_scheme_run(scheme, iterate, 1, error);
            if (status != IM_OK) {
                return status;
            }
            is_current = !in_turn || scheme->projection != NULL;
        }
        march(scheme, row, iterate);
    }
    return IM_OK;
}
