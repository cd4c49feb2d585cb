/* With H' the scaled loading, P the predicted covariance and K the gain P H' inverse(H P H' + R),
 * the backward pass carries the gradient r and the curvature N of the log likelihood of later data
 * with respect to the state:
 *
 *     solution = F v - K' r      precision D = F + K' N K      (v the innovation, F its precision)
 *     r <- r + H' solution       N <- N + (H' D - N K) H - H' (N K)'
 *
 * The state then has the mean a + P r and the covariance P - P N P. */
#include "numerics/state_space.h"

#include <math.h>
#include <string.h>

static void init_stage(im_stage *stage, im_pool *pool, const im_state_space *model, size_t size)
{
    const size_t states = model->states;
    const size_t covaried = stage == model->stage ? 0 : states;
    *stage = (im_stage){
        .size = size,
        .data = im_pool_doubles(pool, size),
        .loading = im_dense_alloc(pool, states, size),
        .fixed = im_dense_alloc(pool, size, size),
        .persistence = im_pool_doubles(pool, states),
        .state = im_pool_doubles(pool, states),
        .solution = im_pool_doubles(pool, size),
        .precision = im_dense_alloc(pool, size, size),
        .gradient = im_pool_doubles(pool, model->window),
        .scaled = im_dense_alloc(pool, states, size),
        .predicted = im_pool_doubles(pool, states),
        .covariance = im_dense_alloc(pool, covaried, covaried),
        .gain = im_dense_alloc(pool, states, size),
    };
    for (size_t k = 0; k < model->parts; k++) {
        stage->part[k] = im_dense_alloc(pool, size, size);
    }
}

void im_state_space_init(im_state_space *model, im_pool *pool, const size_t *sizes)
{
    const size_t states = model->states;
    size_t largest = 0;
    model->scale = im_pool_alloc(pool, states, sizeof(size_t));
    model->parent = im_pool_alloc(pool, states, sizeof(size_t));
    model->mean = im_pool_doubles(pool, states);
    model->stage = im_pool_alloc(pool, model->stages, sizeof(im_stage));
    for (size_t i = 0; model->stage != NULL && i < model->stages; i++) {
        init_stage(&model->stage[i], pool, model, sizes[i]);
        largest = sizes[i] > largest ? sizes[i] : largest;
    }
    for (size_t k = 0; k < 2; k++) {
        model->adjoint[k] = im_dense_alloc(pool, states, states);
        model->by_state[k] = im_dense_alloc(pool, states, largest);
        model->vector[k] = im_pool_doubles(pool, states);
    }
    model->by_datum = im_dense_alloc(pool, 1, largest);
}

void im_functions_init(im_functions *functions, im_pool *pool, size_t count, size_t states,
                       size_t size)
{
    *functions = (im_functions){
        .loading = im_dense_alloc(pool, states, count),
        .covariance = im_dense_alloc(pool, count, count),
        .response = im_dense_alloc(pool, count, size),
        .scaled = im_dense_alloc(pool, states, count),
        .spread = im_dense_alloc(pool, states, count),
        .image = im_dense_alloc(pool, states, count),
    };
}

static im_dense scratch_for(const im_state_space *model, size_t which, const im_stage *stage)
{
    return (im_dense){model->states, stage->size, model->by_state[which].values};
}

static void apply_scales(const im_state_space *model, const im_stage *stage, im_dense scaled,
                         im_dense loading)
{
    double scale = 0.0;
    for (size_t c = 0; c < model->states; c++) {
        if (c == 0 || model->scale[c] != model->scale[c - 1]) {
            scale = exp(stage->log_scale[model->scale[c]]);
        }
        for (size_t j = 0; j < loading.columns; j++) {
            im_dense_row(scaled, c)[j] = scale * im_dense_row(loading, c)[j];
        }
    }
}

/* Returns P matrix: in `product`, or at the first stage the matrix itself. */
static im_dense covary(const im_stage *stage, im_dense matrix, im_dense product)
{
    if (stage->covariance.rows == 0) {
        return matrix;
    }
    im_dense_multiply(product, stage->covariance, matrix, IM_AS_IS);
    return product;
}

static void predict(const im_state_space *model, const double *mean, im_dense covariance,
                    im_stage *next)
{
    const double *persistence = next->persistence;
    for (size_t c = 0; c < model->states; c++) {
        const double *from = im_dense_row(covariance, model->parent[c]);
        double *to = im_dense_row(next->covariance, c);
        next->predicted[c] = persistence[c] * mean[model->parent[c]];
        for (size_t k = 0; k < model->states; k++) {
            to[k] = persistence[c] * persistence[k] * from[model->parent[k]];
        }
        to[c] += 1.0 - persistence[c] * persistence[c];
    }
}

/* Updates the state by the stage's data, and predicts the next stage's. */
static void advance(im_state_space *model, im_stage *stage, im_dense cross)
{
    const im_dense covariance = model->adjoint[0];
    double *mean = model->vector[0];
    im_dense_multiply(stage->gain, cross, stage->precision, IM_AS_IS);
    im_dense_apply(mean, cross, stage->solution);
    im_dense_clear(covariance);
    for (size_t c = 0; c < model->states; c++) {
        mean[c] += stage->predicted[c];
        im_dense_row(covariance, c)[c] = stage->covariance.rows == 0 ? 1.0 : 0.0;
    }
    im_dense_copy(covariance, stage->covariance);
    im_dense_add_product(covariance, -1.0, stage->gain, cross, IM_RIGHT_TRANSPOSED);
    predict(model, mean, covariance, stage + 1);
}

/* Returns the log likelihood of the stage's data given the earlier ones. */
static double filter(im_state_space *model, im_stage *stage)
{
    double *expected = model->vector[0];
    double *innovation = model->by_datum.values;
    apply_scales(model, stage, stage->scaled, stage->loading);
    const im_dense cross = covary(stage, stage->scaled, scratch_for(model, 0, stage));
    im_dense_copy(stage->precision, stage->fixed);
    for (size_t k = 0; k < model->parts; k++) {
        im_dense_add(stage->precision, exp(2.0 * stage->log_scale[model->part_scale[k]]),
                     stage->part[k]);
    }
    im_dense_add_product(stage->precision, 1.0, stage->scaled, cross, IM_LEFT_TRANSPOSED);
    const double log_determinant = im_dense_invert(stage->precision);

    for (size_t c = 0; c < model->states; c++) {
        expected[c] = model->mean[c] + stage->predicted[c];
    }
    memcpy(innovation, stage->data, stage->size * sizeof(double));
    im_dense_add_transposed(innovation, -1.0, stage->scaled, expected);
    im_dense_apply(stage->solution, stage->precision, innovation);
    if (stage + 1 < model->stage + model->stages) {
        advance(model, stage, cross);
    }
    return -0.5 * (log_determinant + im_dense_dot(innovation, stage->solution, stage->size));
}

/* Takes r and N from the next stage's states to their parents. */
static void retreat(im_state_space *model, const im_stage *next)
{
    const size_t states = model->states;
    const double *persistence = next->persistence;
    memcpy(model->vector[1], model->vector[0], states * sizeof(double));
    memset(model->vector[0], 0, states * sizeof(double));
    im_dense_copy(model->adjoint[1], model->adjoint[0]);
    im_dense_clear(model->adjoint[0]);
    for (size_t c = 0; c < states; c++) {
        const double *from = im_dense_row(model->adjoint[1], c);
        double *to = im_dense_row(model->adjoint[0], model->parent[c]);
        model->vector[0][model->parent[c]] += persistence[c] * model->vector[1][c];
        for (size_t k = 0; k < states && persistence[c] != 0.0; k++) {
            to[model->parent[k]] += persistence[c] * persistence[k] * from[k];
        }
    }
}

/* Fisher's identity gives the derivative by H as solution state' - (P influence)'. */
static void score(const im_state_space *model, im_stage *stage, im_dense influence)
{
    const im_dense response = covary(stage, influence, scratch_for(model, 0, stage));
    const im_dense state = {model->states, 1, stage->state};
    im_dense_copy(state, covary(stage, (im_dense){model->states, 1, model->vector[0]},
                                (im_dense){model->states, 1, model->vector[1]}));
    memset(stage->gradient, 0, model->window * sizeof(double));
    for (size_t c = 0; c < model->states; c++) {
        const double *loading = im_dense_row(stage->scaled, c);
        stage->state[c] += model->mean[c] + stage->predicted[c];
        stage->gradient[model->scale[c]] +=
            stage->state[c] * im_dense_dot(loading, stage->solution, stage->size) -
            im_dense_dot(loading, im_dense_row(response, c), stage->size);
    }
    apply_scales(model, stage, state, state);
    for (size_t k = 0; k < model->parts; k++) {
        const size_t scale = model->part_scale[k];
        double *image = model->by_datum.values;
        im_dense_apply(image, stage->part[k], stage->solution);
        stage->gradient[scale] += exp(2.0 * stage->log_scale[scale]) *
                                  (im_dense_dot(image, stage->solution, stage->size) -
                                   im_dense_dot(stage->precision.values, stage->part[k].values,
                                                stage->size * stage->size));
    }
}

static void evaluate_functions(const im_state_space *model, const im_stage *stage,
                               im_dense influence, im_functions *functions)
{
    apply_scales(model, stage, functions->scaled, functions->loading);
    const im_dense spread = covary(stage, functions->scaled, functions->spread);
    im_dense_multiply(functions->covariance, functions->scaled, spread, IM_LEFT_TRANSPOSED);
    im_dense_multiply(functions->image, model->adjoint[0], spread, IM_AS_IS);
    im_dense_add_product(functions->covariance, -1.0, spread, functions->image, IM_LEFT_TRANSPOSED);
    im_dense_multiply(functions->response, spread, influence, IM_LEFT_TRANSPOSED);
}

static void smooth(im_state_space *model, im_stage *stage, im_functions *functions)
{
    const bool is_last = stage + 1 == model->stage + model->stages;
    const im_dense curved_gain = scratch_for(model, 0, stage); /* N K */
    const im_dense influence = scratch_for(model, 1, stage);   /* H' D - N K */
    const im_dense curvature = model->adjoint[0];
    double *slope = model->vector[0];
    if (is_last) {
        memset(slope, 0, model->states * sizeof(double));
    } else {
        retreat(model, stage + 1);
        im_dense_multiply(curved_gain, curvature, stage->gain, IM_AS_IS);
        im_dense_add_transposed(stage->solution, -1.0, stage->gain, slope);
        im_dense_add_product(stage->precision, 1.0, stage->gain, curved_gain, IM_LEFT_TRANSPOSED);
    }
    for (size_t c = 0; c < model->states; c++) {
        slope[c] += im_dense_dot(im_dense_row(stage->scaled, c), stage->solution, stage->size);
    }
    im_dense_multiply(influence, stage->scaled, stage->precision, IM_AS_IS);
    if (!is_last) {
        im_dense_add(influence, -1.0, curved_gain);
        im_dense_add_product(curvature, 1.0, influence, stage->scaled, IM_RIGHT_TRANSPOSED);
        im_dense_add_product(curvature, -1.0, stage->scaled, curved_gain, IM_RIGHT_TRANSPOSED);
    } else if (stage > model->stage || functions != NULL) {
        im_dense_multiply(curvature, influence, stage->scaled, IM_RIGHT_TRANSPOSED);
    }
    score(model, stage, influence);
    if (functions != NULL) {
        evaluate_functions(model, stage, influence, functions);
    }
}

bool im_state_space_smooth(im_state_space *model, const double *log_scale, im_functions *functions)
{
    model->log_likelihood = 0.0;
    for (size_t i = 0; i < model->stages && isfinite(model->log_likelihood); i++) {
        model->stage[i].log_scale = log_scale + i * model->stride;
        model->log_likelihood += filter(model, &model->stage[i]);
    }
    for (size_t i = model->stages; isfinite(model->log_likelihood) && i-- > 0;) {
        smooth(model, &model->stage[i], functions != NULL ? &functions[i] : NULL);
    }
    return isfinite(model->log_likelihood);
}
