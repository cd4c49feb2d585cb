#include "inverse/regularise/smooth.h"

#include "numerics/normal.h"
#include "numerics/stiffness.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

/* Many knots, so that the penalty and not the basis sets the smoothness. */
enum { MOST_SEGMENTS = 120, INCREMENTS_PER_SEGMENT = 3 };

/* A cohort of some width is averaged over by Boole's rule. */
enum { MOST_SAMPLES = 5 };
static const double BOOLE[MOST_SAMPLES] = {7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90};

typedef struct {
    const im_increments *increments;
    im_hazard_mesh mesh;
    size_t samples;       /* across one cohort */
    size_t *entry, *exit; /* increments x samples: ages of the mesh */
    bool has_level;       /* the last coefficient is the log of the free factor in the births */
    size_t size;
    double *row, *residual;
} model;

static double sample_age(const model *fit, size_t increment, size_t sample, bool at_entry)
{
    const im_increments *increments = fit->increments;
    const double offset = increments->width * (double)sample / (MOST_SAMPLES - 1);
    const double age = increments->item[increment].age + offset;
    return at_entry ? fmax(0.0, age - increments->interval) : age;
}

/* Puts every age at which L is needed in the mesh, once. */
static im_status build_mesh(model *fit, const im_hazard_spline *spline, im_pool *pool,
                            im_error *error)
{
    const size_t terms = fit->increments->count * fit->samples;
    double *wanted = im_pool_doubles(pool, 2 * terms);
    double *ages = im_pool_doubles(pool, 2 * terms);
    size_t *order = im_pool_alloc(pool, 2 * terms, sizeof *order);
    fit->entry = im_pool_alloc(pool, 2 * terms, sizeof *fit->entry);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    fit->exit = fit->entry + terms;
    for (size_t i = 0, term = 0; i < fit->increments->count; i++) {
        for (size_t s = 0; s < fit->samples; s++, term++) {
            wanted[term] = sample_age(fit, i, s, true);
            wanted[terms + term] = sample_age(fit, i, s, false);
        }
    }
    gsl_sort_index(order, wanted, 1, 2 * terms);
    size_t count = 0;
    for (size_t i = 0; i < 2 * terms; i++) {
        if (count == 0 || wanted[order[i]] > ages[count - 1] + 1e-9 * fit->increments->spacing) {
            ages[count++] = wanted[order[i]];
        }
        fit->entry[order[i]] = count - 1;
    }
    return im_hazard_mesh_init(&fit->mesh, spline, ages, count, pool, error);
}

static double share_of(const model *fit, size_t sample)
{
    return fit->samples == 1 ? 1.0 : BOOLE[sample];
}

static bool takes_level(const model *fit, size_t increment)
{
    return fit->has_level && im_born_in_interval(fit->increments, increment);
}

/* Adds one increment's row of the Jacobian, which is zero outside the ages that it spans. */
static void add_row(model *fit, size_t i, double *normal, double *gradient)
{
    const im_hazard_mesh *mesh = &fit->mesh;
    const size_t *entry = fit->entry + i * fit->samples;
    const size_t *exit = fit->exit + i * fit->samples;
    const size_t first = mesh->active[entry[0]];
    const size_t end = mesh->active[exit[fit->samples - 1]] + IM_BSPLINE_ORDER;
    const double precision = 1.0 / fit->increments->item[i].variance;
    const size_t level = fit->size - 1;
    double *row = fit->row;
    for (size_t k = first; k < end; k++) {
        row[k] = 0.0;
        for (size_t s = 0; s < fit->samples; s++) {
            row[k] += share_of(fit, s) * (im_hazard_mesh_slope(mesh, exit[s], k) -
                                          im_hazard_mesh_slope(mesh, entry[s], k));
        }
        const double weighted = precision * row[k];
        gradient[k] += weighted * fit->residual[i];
        for (size_t j = first; j <= k; j++) {
            normal[k * fit->size + j] += weighted * row[j];
        }
        normal[level * fit->size + k] += takes_level(fit, i) ? weighted : 0.0;
    }
    if (takes_level(fit, i)) {
        gradient[level] += precision * fit->residual[i];
        normal[level * fit->size + level] += precision;
    }
}

static double evaluate(void *context, const double *coefficients, double *normal, double *gradient)
{
    model *fit = context;
    const double *cumulative = fit->mesh.cumulative;
    im_hazard_mesh_evaluate(&fit->mesh, coefficients);
    double misfit = 0.0;
    for (size_t i = 0; i < fit->increments->count; i++) {
        double fitted = takes_level(fit, i) ? coefficients[fit->size - 1] : 0.0;
        for (size_t s = 0, term = i * fit->samples; s < fit->samples; s++, term++) {
            fitted +=
                share_of(fit, s) * (cumulative[fit->exit[term]] - cumulative[fit->entry[term]]);
        }
        fit->residual[i] = fit->increments->item[i].value - fitted;
        misfit += fit->residual[i] * fit->residual[i] / fit->increments->item[i].variance;
        if (normal != NULL) {
            add_row(fit, i, normal, gradient);
        }
    }
    return misfit;
}

/* Starts each coefficient from the mean rate of the cohorts centred near its knot. */
static void first_guess(const im_increments *increments, const im_hazard_spline *spline,
                        double noise, double *mass, double *coefficients)
{
    const size_t size = im_hazard_spline_size(spline);
    for (size_t i = 0; i < increments->count; i++) {
        const im_increment *item = &increments->item[i];
        const double from = im_entry_age(increments, i);
        const double years = item->age + increments->width / 2.0 - from;
        const im_bspline basis = im_hazard_spline_basis(spline, from + years / 2.0);
        const double least = fmax(1e-12, noise * sqrt(item->variance) / 3.0);
        for (size_t k = 0; years > 0.0 && k < IM_BSPLINE_ORDER; k++) {
            coefficients[basis.first + k] += basis.value[k] * fmax(item->value, least) / years;
            mass[basis.first + k] += basis.value[k];
        }
    }
    size_t source = 0;
    while (source + 1 < size && !(mass[source] > 0.0)) {
        source++;
    }
    double rate = coefficients[source] / mass[source];
    for (size_t k = 0; k < size; k++) {
        rate = mass[k] > 0.0 ? coefficients[k] / mass[k] : rate;
        coefficients[k] = spline->logarithmic ? log(rate) : rate;
    }
}

static im_weight_request request_of(const im_inversion_options *options, double rough_noise)
{
    static const im_criterion CRITERION[] = {[IM_SMOOTHING_AUTO] = IM_BY_REML,
                                             [IM_SMOOTHING_REML] = IM_BY_REML,
                                             [IM_SMOOTHING_GCV] = IM_BY_GCV,
                                             [IM_SMOOTHING_LCURVE] = IM_BY_LCURVE,
                                             [IM_SMOOTHING_DISCREPANCY] = IM_BY_DISCREPANCY,
                                             [IM_SMOOTHING_FIXED] = IM_BY_HAND};
    /* The weight is the noise's variance over the roughness's, and the axis makes that about 1. */
    return (im_weight_request){CRITERION[options->smoothing.choice], options->smoothing.number,
                               options->noise, rough_noise * rough_noise};
}

static im_hazard_spline spline_for(const im_increments *increments, double last_age,
                                   const im_inversion_options *options)
{
    const size_t segments = increments->count / INCREMENTS_PER_SEGMENT;
    return im_hazard_spline_over(last_age, increments->lifespan, increments->pole,
                                 segments < MOST_SEGMENTS ? segments : MOST_SEGMENTS,
                                 options->regulariser == IM_REGULARISER_SPLINE);
}

im_status im_smooth_increments(const im_increments *increments, double rough_noise,
                               const im_inversion_options *options, im_pool *pool,
                               im_smooth_hazard *smooth, im_error *error)
{
    const size_t count = increments->count;
    const double last_age = increments->item[count - 1].age + increments->width;
    *smooth = (im_smooth_hazard){.spline = spline_for(increments, last_age, options),
                                 .last_age = last_age};
    const im_hazard_spline *spline = &smooth->spline;
    const size_t splines = im_hazard_spline_size(spline);
    model fit = {.increments = increments,
                 .samples = increments->width > 0.0 ? MOST_SAMPLES : 1,
                 .has_level = increments->free_birth_level && im_born_in_interval(increments, 0)};
    fit.size = splines + fit.has_level;
    fit.row = im_pool_doubles(pool, splines);
    fit.residual = smooth->residual = im_pool_doubles(pool, count);
    smooth->coefficients = im_pool_doubles(pool, fit.size);
    smooth->covariance = im_pool_doubles(pool, splines * splines);

    /* The penalty starts as the integral of a squared derivative along the axis: the third of the
     * log hazard, or the second of the hazard. */
    const size_t order = spline->logarithmic ? 3 : 2;
    double *stiffness =
        im_pool_filled(pool, splines, pow(spline->spacing, 1.0 - 2.0 * (double)order));
    const im_penalised_problem problem = {count,     fit.size, splines, order,
                                          stiffness, evaluate, &fit};
    im_weight_request request = request_of(options, rough_noise);
    im_penalised_solver solver;
    im_status status = build_mesh(&fit, spline, pool, error);
    if (status == IM_OK) {
        status = im_penalised_init(&solver, &problem, pool, error);
    }
    if (status == IM_OK) {
        first_guess(increments, spline, rough_noise, fit.row, smooth->coefficients);
    }
    if (status == IM_OK && spline->logarithmic) {
        status = im_adapt_stiffness(&solver, &request, smooth->coefficients, pool, error);
    }
    if (status == IM_OK) {
        status =
            im_choose_weight(&solver, &request, smooth->coefficients, pool, &smooth->choice, error);
    }
    if (status == IM_OK) {
        evaluate(&fit, smooth->coefficients, NULL, NULL);
        const double variance = smooth->choice.noise * smooth->choice.noise;
        for (size_t i = 0; i < splines * splines; i++) {
            smooth->covariance[i] = variance * solver.inverse[i / splines * fit.size + i % splines];
        }
    }
    return status;
}

void im_smooth_hazard_at(const im_smooth_hazard *smooth, double age, double *value, double *lower,
                         double *upper)
{
    const size_t size = im_hazard_spline_size(&smooth->spline);
    const im_bspline basis = im_hazard_spline_basis(&smooth->spline, age);
    double variance = 0.0;
    for (size_t k = 0; k < IM_BSPLINE_ORDER; k++) {
        variance += basis.value[k] *
                    im_bspline_combine(&basis, smooth->covariance + (basis.first + k) * size);
    }
    const double centre = im_bspline_combine(&basis, smooth->coefficients);
    const double margin = IM_NORMAL_95 * sqrt(fmax(0.0, variance));
    const bool logarithmic = smooth->spline.logarithmic;
    *value = logarithmic ? exp(centre) : centre;
    *lower = logarithmic ? exp(centre - margin) : centre - margin;
    *upper = logarithmic ? exp(centre + margin) : centre + margin;
}
