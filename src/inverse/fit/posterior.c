#include "inverse/fit/posterior.h"

/* At a point of the sample, with v = s^2, the logits have the mean m + U inverse(S) z and the
 * covariance K0 + v K1 - U inverse(S) U', where U = U0 + v U1 are the mode's cross covariances.
 * The means of v^k inverse(S) are thus all that the average needs. */
typedef struct {
    const im_mode *mode;
    im_scale_sample sample;
    im_dense gain[2];    /* the means of v^k U inverse(S) */
    im_dense point_mean; /* by unknown and point */
    im_dense scaled;     /* by point and target */
    im_dense response;   /* of the estimated logits to the true ones */
} averaging;

/* The mean of the logits, and the part of their covariance that lies between the points. */
static void average_means(im_posterior *posterior, const averaging *work)
{
    const im_scale_sample *sample = &work->sample;
    for (size_t p = 0; p < IM_SCALE_POINTS; p++) {
        for (size_t t = 0; t < work->scaled.columns; t++) {
            im_dense_row(work->scaled, p)[t] =
                sample->variance[p][0] * im_dense_row(sample->solution, p)[t];
        }
    }
    im_dense_multiply(work->point_mean, work->mode->cross[0], sample->solution, IM_TRANSPOSED);
    im_dense_add_product(work->point_mean, 1.0, work->mode->cross[1], work->scaled, IM_TRANSPOSED);
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        double *row = im_dense_row(work->point_mean, i);
        const double mean = im_dense_dot(row, sample->weight, IM_SCALE_POINTS);
        posterior->logits[i] = work->mode->prior_mean[i] + mean;
        for (size_t p = 0; p < IM_SCALE_POINTS; p++) {
            row[p] = (row[p] - mean) * sqrt(sample->weight[p]);
        }
    }
    im_dense_multiply(posterior->covariance, work->point_mean, work->point_mean, IM_TRANSPOSED);
}

static void add_mean_covariance(im_posterior *posterior, const averaging *work)
{
    const im_mode *mode = work->mode;
    const im_model_table *model = &mode->problem->model;
    const double scale = posterior->scale[IM_CAUSE_DEPARTURE];
    im_dense_add(posterior->covariance, 1.0, model->pattern_covariance);
    im_dense_add_outer(posterior->covariance, model->level_variance, mode->tangent, mode->tangent);
    im_dense_add(posterior->covariance, scale * scale,
                 model->departure[mode->hypothesis.departure]);
    for (size_t k = 0; k < 2; k++) {
        im_dense_multiply(work->gain[k], mode->cross[0], work->sample.inverse[k], IM_AS_IS);
        im_dense_add_product(work->gain[k], 1.0, mode->cross[1], work->sample.inverse[k + 1],
                             IM_AS_IS);
        im_dense_add_product(posterior->covariance, -1.0, work->gain[k], mode->cross[k],
                             IM_TRANSPOSED);
    }
}

/* The resolution matrix of Backus & Gilbert (1968), applied to a bump in both sexes that is about
 * eight years wide on either side among adults. Infancy is a bump of its own. What other ages say
 * through the model table does not count as data. Nor does extrapolation: above the resolved age
 * the estimate follows the bump only because its flank reaches younger groups, or an open one. */
static void find_data_share(im_posterior *posterior, const averaging *work)
{
    const double width = 0.8; /* on the stretched axis */
    const im_grouping *grouping = &work->mode->problem->projection.grouping;
    const double resolved[IM_SEXES] = {im_grouping_resolved_age(grouping, IM_MALE),
                                       im_grouping_resolved_age(grouping, IM_FEMALE)};
    double axis[IM_AGES];
    im_dense_multiply(work->response, work->gain[0], work->mode->jacobian, IM_AS_IS);
    for (size_t age = 0; age < IM_AGES; age++) {
        axis[age] = im_stretched_age((double)age);
    }
    for (size_t age = 0; age < IM_AGES; age++) {
        double bump[IM_UNKNOWNS];
        for (size_t x = 0; x < IM_AGES; x++) {
            const double distance = (axis[x] - axis[age]) / width;
            bump[x] = (x == 0) == (age == 0) ? exp(-0.5 * distance * distance) : 0.0;
            bump[im_unknown(IM_FEMALE, x)] = bump[x];
        }
        for (int sex = 0; sex < IM_SEXES; sex++) {
            const size_t i = im_unknown(sex, age);
            const double followed =
                im_dense_dot(im_dense_row(work->response, i), bump, IM_UNKNOWNS);
            posterior->data_share[i] =
                (double)age + 0.5 < resolved[sex] ? fmax(0.0, fmin(1.0, followed)) : 0.0;
        }
    }
}

/* A cause with the covariance v C has added v C inverse(S) z to the residuals. */
static void average_causes(im_posterior *posterior, const averaging *work)
{
    const im_components *components = &work->mode->components;
    const im_dense mean = im_dense_rows(work->scaled, 0, 1);
    for (size_t k = 0; k < components->count; k++) {
        const im_cause cause = work->mode->hypothesis.scale[k].cause;
        double variance = 0.0;
        im_dense_clear(mean);
        for (size_t p = 0; p < IM_SCALE_POINTS; p++) {
            const double weighted = work->sample.weight[p] * work->sample.variance[p][k];
            im_dense_add(mean, weighted, im_dense_rows(work->sample.solution, p, 1));
            variance += weighted;
        }
        posterior->scale[cause] = sqrt(variance);
        im_dense_apply(im_dense_row(posterior->effect, cause), components->part[k], mean.values);
    }
}

im_status im_posterior_init(im_posterior *posterior, im_pool *pool, im_mode *mode, im_error *error)
{
    const size_t targets = mode->components.size;
    *posterior = (im_posterior){.covariance = im_dense_alloc(pool, IM_UNKNOWNS, IM_UNKNOWNS),
                                .effect = im_dense_alloc(pool, IM_CAUSES, targets)};
    averaging work = {
        .mode = mode,
        .gain = {im_dense_alloc(pool, IM_UNKNOWNS, targets),
                 im_dense_alloc(pool, IM_UNKNOWNS, targets)},
        .point_mean = im_dense_alloc(pool, IM_UNKNOWNS, IM_SCALE_POINTS),
        .scaled = im_dense_alloc(pool, IM_SCALE_POINTS, targets),
        .response = im_dense_alloc(pool, IM_UNKNOWNS, IM_UNKNOWNS),
    };
    im_scale_sample_init(&work.sample, pool, targets);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    if (!im_components_sample(&mode->components, &work.sample)) {
        return im_fail(error, IM_NUMERICAL_ERROR,
                       "the covariance of the cohorts is singular; check that counts are persons");
    }
    posterior->log_evidence = work.sample.log_evidence;
    average_causes(posterior, &work);
    average_means(posterior, &work);
    add_mean_covariance(posterior, &work);
    find_data_share(posterior, &work);
    return IM_OK;
}

static void blend(double *values, const double *others, size_t count, double weight)
{
    for (size_t i = 0; i < count; i++) {
        values[i] += weight * (others[i] - values[i]);
    }
}

double im_posterior_mix(im_posterior *posterior, const im_posterior *other)
{
    const double weight = 1.0 / (1.0 + exp(posterior->log_evidence - other->log_evidence));
    double apart[IM_UNKNOWNS];
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        apart[i] = other->logits[i] - posterior->logits[i];
    }
    blend(posterior->logits, other->logits, IM_UNKNOWNS, weight);
    blend(posterior->covariance.values, other->covariance.values, (size_t)IM_UNKNOWNS * IM_UNKNOWNS,
          weight);
    im_dense_add_outer(posterior->covariance, weight * (1.0 - weight), apart, apart);
    blend(posterior->data_share, other->data_share, IM_UNKNOWNS, weight);
    blend(posterior->effect.values, other->effect.values, IM_CAUSES * other->effect.columns,
          weight);
    for (size_t k = 0; k < IM_CAUSES; k++) {
        posterior->scale[k] =
            hypot(sqrt(1.0 - weight) * posterior->scale[k], sqrt(weight) * other->scale[k]);
    }
    posterior->log_evidence =
        fmax(posterior->log_evidence, other->log_evidence) - log(fmax(weight, 1.0 - weight));
    return weight;
}
