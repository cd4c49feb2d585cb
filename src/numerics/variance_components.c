#include "numerics/variance_components.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

void im_components_init(im_components *model, im_pool *pool, size_t size, size_t count)
{
    *model = (im_components){.size = size, .count = count};
    model->data = im_pool_doubles(pool, size);
    model->solution = im_pool_doubles(pool, size);
    model->fixed = im_dense_alloc(pool, size, size);
    model->inverse = im_dense_alloc(pool, size, size);
    model->prior_precision = im_dense_alloc(pool, count, count);
    model->spread = im_dense_alloc(pool, count, count);
    for (size_t k = 0; k < count; k++) {
        model->part[k] = im_dense_alloc(pool, size, size);
        model->scratch[k] = im_dense_alloc(pool, size, size);
    }
}

void im_scale_sample_init(im_scale_sample *sample, im_pool *pool, size_t size)
{
    sample->solution = im_dense_alloc(pool, IM_SCALE_POINTS, size);
    for (int power = 0; power < 3; power++) {
        sample->inverse[power] = im_dense_alloc(pool, size, size);
    }
}

/* The gradient of the log prior, and the log prior itself less its constant. */
static double log_prior(const im_components *model, const double *log_scale, double *gradient)
{
    double offset[IM_MOST_COMPONENTS] = {0};
    for (size_t k = 0; k < model->count; k++) {
        offset[k] = model->centre[k] - log_scale[k];
    }
    im_dense_apply(gradient, model->prior_precision, offset);
    return -0.5 * im_dense_dot(gradient, offset, model->count);
}

/* Sets the inverse and the solution at these scales. Returns the log posterior less constants. */
static double evaluate(im_components *model, const double *log_scale)
{
    double gradient[IM_MOST_COMPONENTS];
    im_dense_copy(model->inverse, model->fixed);
    for (size_t k = 0; k < model->count; k++) {
        im_dense_add(model->inverse, exp(2.0 * log_scale[k]), model->part[k]);
    }
    const double log_determinant = im_dense_invert(model->inverse);
    im_dense_apply(model->solution, model->inverse, model->data);
    const double misfit = im_dense_dot(model->data, model->solution, model->size);
    return log_prior(model, log_scale, gradient) - 0.5 * (log_determinant + misfit);
}

static double trace_of_product(im_dense left, im_dense right)
{
    double trace = 0.0;
    for (size_t i = 0; i < left.rows; i++) {
        for (size_t j = 0; j < left.columns; j++) {
            trace += im_dense_row(left, i)[j] * im_dense_row(right, j)[i];
        }
    }
    return trace;
}

/* With Z_k = exp(2 t_k) inverse(S) part_k, the log likelihood has the gradient
 * data' Z_k solution - trace(Z_k) and the expected information 2 trace(Z_j Z_k). */
static void score(im_components *model, double *gradient, im_dense information)
{
    for (size_t k = 0; k < model->count; k++) {
        const im_dense z = model->scratch[k];
        im_dense_clear(z);
        im_dense_add_product(z, exp(2.0 * model->log_scale[k]), model->inverse, model->part[k],
                             IM_AS_IS);
        gradient[k] = 0.0;
        for (size_t i = 0; i < model->size; i++) {
            const double *row = im_dense_row(z, i);
            gradient[k] +=
                model->data[i] * im_dense_dot(row, model->solution, model->size) - row[i];
        }
        for (size_t j = 0; j <= k; j++) {
            im_dense_row(information, k)[j] = 2.0 * trace_of_product(model->scratch[j], z);
            im_dense_row(information, j)[k] = im_dense_row(information, k)[j];
        }
    }
}

static double prior_log_determinant(const im_components *model)
{
    double values[IM_MOST_COMPONENTS * IM_MOST_COMPONENTS];
    const im_dense copy = {model->count, model->count, values};
    im_dense_copy(copy, model->prior_precision);
    return im_dense_factor(copy);
}

/* Where a part is too small for the data, the curvature exceeds the expected information by about
 * twice the gradient. Adding that keeps the steps from overshooting. */
static void damped_move(const im_components *model, const double *gradient, im_dense information,
                        double *move)
{
    double ascent[IM_MOST_COMPONENTS];
    log_prior(model, model->log_scale, ascent);
    for (size_t k = 0; k < model->count; k++) {
        ascent[k] += gradient[k];
        im_dense_row(information, k)[k] += 2.0 * fmax(gradient[k], 0.0);
    }
    im_dense_invert(information);
    im_dense_apply(move, information, ascent);
}

double im_components_step(im_components *model)
{
    enum { HALVINGS = 8 };
    double values[IM_MOST_COMPONENTS * IM_MOST_COMPONENTS];
    const im_dense information = {model->count, model->count, values};
    double gradient[IM_MOST_COMPONENTS], move[IM_MOST_COMPONENTS], trial[IM_MOST_COMPONENTS];
    const double before = evaluate(model, model->log_scale);
    if (!isfinite(before)) {
        return NAN;
    }
    score(model, gradient, information);
    im_dense_add(information, 1.0, model->prior_precision);
    im_dense_copy(model->spread, information);
    const double log_volume = 0.5 * (prior_log_determinant(model) - im_dense_invert(model->spread));
    damped_move(model, gradient, information, move);

    double largest = 0.0;
    for (size_t k = 0; k < model->count; k++) {
        largest = fmax(largest, fabs(move[k]));
    }
    for (int halving = 0; halving < HALVINGS; halving++) {
        const double length = ldexp(1.0 / fmax(1.0, largest), -halving);
        for (size_t k = 0; k < model->count; k++) {
            trial[k] = model->log_scale[k] + length * move[k];
        }
        const double after = evaluate(model, trial);
        if (after >= before) {
            memcpy(model->log_scale, trial, model->count * sizeof(double));
            model->log_evidence = after + log_volume;
            return length * largest;
        }
    }
    model->log_evidence = evaluate(model, model->log_scale) + log_volume;
    return 0.0;
}

/* Standard normal coordinates of a point: a Halton sequence, each point followed by its mirror
 * image. Each base multiplies its digits by a stride, or the larger bases would rise together. */
static void normal_point(size_t index, size_t dimensions, double *point)
{
    static const size_t PRIMES[IM_MOST_COMPONENTS] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    static const size_t STRIDES[IM_MOST_COMPONENTS] = {1, 2, 2, 3, 7, 5, 10, 12, 9, 18, 12, 23};
    for (size_t k = 0; k < dimensions; k++) {
        double uniform = 0.0;
        double place = 1.0;
        for (size_t rest = index / 2 + 1; rest > 0; rest /= PRIMES[k]) {
            place /= (double)PRIMES[k];
            uniform += place * (double)(rest * STRIDES[k] % PRIMES[k]);
        }
        point[k] = (index % 2 == 0 ? 1.0 : -1.0) * gsl_cdf_ugaussian_Pinv(uniform);
    }
}

static void add_point(im_scale_sample *sample, const im_components *model, size_t point,
                      const double *log_scale, double weight)
{
    sample->weight[point] = weight;
    for (size_t k = 0; k < model->count; k++) {
        sample->variance[point][k] = exp(2.0 * log_scale[k]);
    }
    memcpy(im_dense_row(sample->solution, point), model->solution, model->size * sizeof(double));
    for (int power = 0; power < 3; power++) {
        im_dense_add(sample->inverse[power], weight, model->inverse);
        weight *= sample->variance[point][0];
    }
}

static void normalise(im_scale_sample *sample, double total)
{
    for (size_t point = 0; point < IM_SCALE_POINTS; point++) {
        sample->weight[point] /= total;
    }
    for (int power = 0; power < 3; power++) {
        const im_dense mean = sample->inverse[power];
        for (size_t i = 0; i < mean.rows * mean.columns; i++) {
            mean.values[i] /= total;
        }
    }
}

bool im_components_sample(im_components *model, im_scale_sample *sample)
{
    const double widening = 1.15; /* the proposal must cover the posterior's tails */
    double values[IM_MOST_COMPONENTS * IM_MOST_COMPONENTS];
    const im_dense root = {model->count, model->count, values};
    im_dense_copy(root, model->spread);
    const double log_volume = 0.5 * (im_dense_factor(root) + prior_log_determinant(model)) +
                              (double)model->count * log(widening);
    const double at_mode = evaluate(model, model->log_scale);
    double total = 0.0;
    for (size_t point = 0; point < IM_SCALE_POINTS; point++) {
        double normal[IM_MOST_COMPONENTS], log_scale[IM_MOST_COMPONENTS];
        normal_point(point, model->count, normal);
        im_dense_apply(log_scale, root, normal);
        for (size_t k = 0; k < model->count; k++) {
            log_scale[k] = model->log_scale[k] + widening * log_scale[k];
        }
        const double weight = exp(evaluate(model, log_scale) - at_mode +
                                  0.5 * im_dense_dot(normal, normal, model->count));
        if (isfinite(weight)) {
            add_point(sample, model, point, log_scale, weight);
            total += weight;
        }
    }
    normalise(sample, total);
    sample->log_evidence = at_mode + log(total / IM_SCALE_POINTS) + log_volume;
    return isfinite(sample->log_evidence);
}
