#include "inverse/fit/mode.h"

enum {
    MOST_ITERATIONS = 200,
    ITERATIONS_OF_GRACE = 4,
    ITERATIONS_OF_PATIENCE = 20,
    SCORING_STEPS = 2
};

static const double LOGIT_TOLERANCE = 1e-3;
static const double LOG_SCALE_TOLERANCE = 2e-2;

im_status im_mode_init(im_mode *mode, im_pool *pool, im_fit_problem *problem,
                       im_hypothesis hypothesis, im_error *error)
{
    const size_t targets = problem->projection.grouping.targets.count;
    *mode = (im_mode){
        .problem = problem,
        .hypothesis = hypothesis,
        .level = problem->model.level_mean,
        .jacobian = im_dense_alloc(pool, targets, IM_UNKNOWNS),
        .cross = {im_dense_alloc(pool, IM_UNKNOWNS, targets),
                  im_dense_alloc(pool, IM_UNKNOWNS, targets)},
    };
    im_components *components = &mode->components;
    im_components_init(components, pool, targets, hypothesis.count);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    im_model_table_curve(&problem->model, mode->level, mode->logits, mode->tangent);
    im_hypothesis_prior(&hypothesis, components->centre, components->prior_precision);
    for (size_t k = 0; k < hypothesis.count; k++) {
        components->log_scale[k] = components->centre[k];
    }
    return IM_OK;
}

/* While mortality falls at the rate p, a cohort meets its higher ages at the later, lower rates.
 * If the hazard rises with age at the rate b, the cohort is spared the share p b T^2 / 12 of the
 * period's cumulative hazard. Returns that share, with Gompertz's usual b. */
static double spared_by_improvement(const im_mode *mode)
{
    const double interval = fmin(mode->problem->projection.grouping.interval, 20.0);
    return mode->hypothesis.improvement * 0.1 * interval * interval / 12.0;
}

static void linearise_data(im_mode *mode, const double *hazard)
{
    const size_t first_adult_age = 30;
    const im_projection *projection = &mode->problem->projection;
    const double spared = spared_by_improvement(mode);
    for (size_t t = 0; t < mode->jacobian.rows; t++) {
        const double *per_hazard = im_dense_row(projection->jacobian, t);
        double *per_logit = im_dense_row(mode->jacobian, t);
        double datum = projection->residual[t];
        for (size_t i = 0; i < IM_UNKNOWNS; i++) {
            per_logit[i] = per_hazard[i] * im_hazard_per_logit(hazard[i]);
            datum += per_logit[i] * (mode->logits[i] - mode->prior_mean[i]);
            datum += i % IM_AGES > first_adult_age ? spared * per_hazard[i] * hazard[i] : 0.0;
        }
        mode->components.data[t] = datum;
    }
}

static void assemble_covariance(im_mode *mode)
{
    const im_model_table *model = &mode->problem->model;
    const im_disturbances *disturbances = &mode->problem->disturbances;
    im_components *components = &mode->components;
    double *per_level = components->solution; /* free until the next scoring step */
    im_dense_apply(per_level, mode->jacobian, mode->tangent);
    im_dense_multiply(mode->cross[0], model->pattern_covariance, mode->jacobian, IM_TRANSPOSED);
    im_dense_add_outer(mode->cross[0], model->level_variance, mode->tangent, per_level);
    im_dense_multiply(mode->cross[1], model->departure[mode->hypothesis.departure], mode->jacobian,
                      IM_TRANSPOSED);

    im_disturbances_fixed(disturbances, components->fixed);
    im_dense_add_product(components->fixed, 1.0, mode->jacobian, mode->cross[0], IM_AS_IS);
    im_dense_multiply(components->part[0], mode->jacobian, mode->cross[1], IM_AS_IS);
    for (size_t k = 1; k < components->count; k++) {
        im_disturbances_covariance(disturbances, mode->hypothesis.scale[k].cause,
                                   components->part[k]);
    }
}

static void linearise(im_mode *mode)
{
    im_fit_problem *problem = mode->problem;
    double hazard[IM_UNKNOWNS];
    im_model_table_curve(&problem->model, mode->level, mode->prior_mean, mode->tangent);
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        hazard[i] = im_hazard_of_logit(mode->logits[i]);
        mode->prior_mean[i] += (problem->model.level_mean - mode->level) * mode->tangent[i];
    }
    im_project(&problem->projection, hazard);
    im_disturbances_update(&problem->disturbances, hazard);
    linearise_data(mode, hazard);
    assemble_covariance(mode);
}

/* The Gauss-Newton step of the logits and, in the last place, of the level. Returns its largest
 * entry, or NaN. */
static double find_step(const im_mode *mode, double *step)
{
    const im_model_table *model = &mode->problem->model;
    const im_components *components = &mode->components;
    const double variance = exp(2.0 * components->log_scale[0]);
    double departure[IM_UNKNOWNS];
    im_dense_apply(step, mode->cross[0], components->solution);
    im_dense_apply(departure, mode->cross[1], components->solution);
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        step[i] += mode->prior_mean[i] + variance * departure[i] - mode->logits[i];
    }
    step[IM_UNKNOWNS] = model->level_mean - mode->level;
    for (size_t t = 0; t < components->size; t++) {
        step[IM_UNKNOWNS] +=
            model->level_variance * components->solution[t] *
            im_dense_dot(im_dense_row(mode->jacobian, t), mode->tangent, IM_UNKNOWNS);
    }
    double largest = 0.0;
    for (size_t i = 0; i <= IM_UNKNOWNS; i++) {
        largest = fmax(largest, fabs(step[i]));
    }
    return isnan(step[IM_UNKNOWNS]) ? NAN : largest;
}

/* Aitken's relaxation (Irons & Tuck, 1969): the secant through two steps of a fixed-point iteration
 * shortens steps that swing and lengthens steps that creep. */
static double relax(double length, const double *before, const double *now)
{
    double along = 0.0;
    double change = 0.0;
    for (size_t i = 0; i <= IM_UNKNOWNS; i++) {
        along += before[i] * (before[i] - now[i]);
        change += (before[i] - now[i]) * (before[i] - now[i]);
    }
    return along > 0.0 ? fmax(0.05, fmin(1.5, length * along / change)) : 1.0;
}

/* A hypothesis may start far behind. One that is still behind after many steps is cycling, and its
 * weight would be below 1e-4 anyway. */
static bool is_hopeless(const im_mode *mode, double to_beat)
{
    const double allowed_log_odds = mode->iterations < ITERATIONS_OF_PATIENCE ? 40.0 : 10.0;
    return mode->iterations > ITERATIONS_OF_GRACE &&
           mode->components.log_evidence < to_beat - allowed_log_odds;
}

bool im_mode_find(im_mode *mode, double to_beat)
{
    double steps[2][IM_UNKNOWNS + 1] = {{0}};
    double length = 1.0;
    while (!mode->converged && mode->iterations < MOST_ITERATIONS) {
        double *step = steps[mode->iterations % 2];
        const double *previous = steps[++mode->iterations % 2];
        double scale_move = 0.0;
        linearise(mode);
        for (int k = 0; k < SCORING_STEPS; k++) {
            scale_move = im_components_step(&mode->components);
        }
        const double largest = find_step(mode, step);
        if (isnan(scale_move) || !isfinite(largest) || is_hopeless(mode, to_beat)) {
            return false;
        }
        mode->converged = largest < LOGIT_TOLERANCE && scale_move < LOG_SCALE_TOLERANCE;
        length = fmin(relax(length, previous, step), 1.0 / largest);
        for (size_t i = 0; i < IM_UNKNOWNS; i++) {
            mode->logits[i] += length * step[i];
        }
        mode->level += length * step[IM_UNKNOWNS];
    }
    return true;
}
