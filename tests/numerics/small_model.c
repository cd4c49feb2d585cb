#include "numerics/small_model.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_randist.h>

static void draw(double *values, size_t count, gsl_rng *random)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = gsl_ran_ugaussian(random);
    }
}

static void draw_covariance(im_dense covariance, double nugget, gsl_rng *random)
{
    double pattern[32];
    cr_assert_leq(covariance.rows, sizeof pattern / sizeof *pattern);
    draw(pattern, covariance.rows, random);
    for (size_t i = 0; i < covariance.rows; i++) {
        for (size_t j = 0; j < covariance.rows; j++) {
            im_dense_row(covariance, i)[j] = 0.3 * pattern[i] * pattern[j] + (i == j ? nugget : 0);
        }
    }
}

void small_model(im_state_space *model, im_pool *pool, size_t stages, const size_t *sizes)
{
    const size_t scale[SMALL_STATES] = {0, 0, 1, 1, 4, 4, 0};
    const size_t parent[SMALL_STATES] = {0, 1, 4, 5, 2, 3, 6};
    const double persistence[SMALL_STATES] = {0.9, -0.4, 1.0, 1.0, 0.0, 0.0, 0.6};
    const double mean[SMALL_STATES] = {0.0, 0.7, -0.5, 0.0, -0.5, 0.0, 1.2};
    *model = (im_state_space){.stages = stages,
                              .states = SMALL_STATES,
                              .parts = 2,
                              .stride = SMALL_STRIDE,
                              .window = SMALL_WINDOW,
                              .part_scale = {2, 1}};
    im_state_space_init(model, pool, sizes);
    cr_assert_not(pool->failed);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t i = 0; i < stages; i++) {
        const im_stage *stage = &model->stage[i];
        draw(stage->data, stage->size, random);
        draw(stage->loading.values, SMALL_STATES * stage->size, random);
        draw_covariance(stage->fixed, 0.2, random);
        draw_covariance(stage->part[0], 0.5, random);
        draw_covariance(stage->part[1], 0.0, random);
        for (size_t c = 0; c < SMALL_STATES; c++) {
            model->scale[c] = scale[c];
            model->parent[c] = parent[c];
            model->mean[c] = mean[c];
            stage->persistence[c] = persistence[c] * (c == 0 ? 1.0 - 0.1 * (double)i : 1.0);
        }
    }
    gsl_rng_free(random);
}

double invert_by_lu(im_dense matrix, im_pool *pool)
{
    const size_t size = matrix.rows;
    gsl_matrix_view inverse = gsl_matrix_view_array(matrix.values, size, size);
    gsl_matrix_view factors = gsl_matrix_view_array(
        im_pool_copy(pool, matrix.values, size * size, sizeof(double)), size, size);
    gsl_permutation order = {size, im_pool_alloc(pool, size, sizeof(size_t))};
    int sign = 0;
    gsl_linalg_LU_decomp(&factors.matrix, &order, &sign);
    gsl_linalg_LU_invert(&factors.matrix, &order, &inverse.matrix);
    return gsl_linalg_LU_lndet(&factors.matrix);
}

static im_dense transposed(im_dense matrix, im_pool *pool)
{
    const im_dense answer = im_dense_alloc(pool, matrix.columns, matrix.rows);
    for (size_t k = 0; k < matrix.rows * matrix.columns; k++) {
        im_dense_row(answer, k % matrix.columns)[k / matrix.columns] = matrix.values[k];
    }
    return answer;
}

static im_dense product(im_dense left, im_dense right, im_pool *pool)
{
    const im_dense answer = im_dense_alloc(pool, left.rows, right.columns);
    for (size_t i = 0; i < left.rows; i++) {
        for (size_t k = 0; k < left.columns; k++) {
            for (size_t j = 0; j < right.columns; j++) {
                im_dense_row(answer, i)[j] += im_dense_row(left, i)[k] * im_dense_row(right, k)[j];
            }
        }
    }
    return answer;
}

static im_dense sum(im_dense left, double factor, im_dense right)
{
    for (size_t k = 0; k < left.rows * left.columns; k++) {
        left.values[k] += factor * right.values[k];
    }
    return left;
}

/* Writes each scaled state as its mean plus a sum of independent standard normals. */
static im_dense covariance_of_states(const im_state_space *model, const double *log_scale,
                                     double *mean, im_pool *pool)
{
    const size_t states = model->states;
    const im_dense root = im_dense_alloc(pool, model->stages * states, model->stages * states);
    for (size_t k = 0; k < root.rows; k++) {
        const size_t i = k / states, c = k % states;
        const double kept = i > 0 ? model->stage[i].persistence[c] : 0.0;
        for (size_t j = 0; j < i * states; j++) {
            im_dense_row(root, k)[j] =
                kept * im_dense_row(root, (i - 1) * states + model->parent[c])[j];
        }
        im_dense_row(root, k)[k] = sqrt(1.0 - kept * kept);
    }
    for (size_t k = 0; k < root.rows; k++) {
        const double scale = exp(log_scale[k / states * model->stride + model->scale[k % states]]);
        mean[k] = scale * model->mean[k % states];
        for (size_t j = 0; j < root.columns; j++) {
            im_dense_row(root, k)[j] *= scale;
        }
    }
    return product(root, transposed(root, pool), pool);
}

static void stack_stages(const im_state_space *model, const double *log_scale, double *data,
                         im_dense loading, im_dense noise)
{
    for (size_t i = 0, first = 0; i < model->stages; first += model->stage[i++].size) {
        const im_stage *stage = &model->stage[i];
        for (size_t r = 0; r < stage->size; r++) {
            data[first + r] = stage->data[r];
            for (size_t c = 0; c < model->states; c++) {
                im_dense_row(loading, first + r)[i * model->states + c] =
                    im_dense_row(stage->loading, c)[r];
            }
            for (size_t j = 0; j < stage->size; j++) {
                double *entry = &im_dense_row(noise, first + r)[first + j];
                *entry = im_dense_row(stage->fixed, r)[j];
                for (size_t k = 0; k < model->parts; k++) {
                    *entry += exp(2.0 * log_scale[i * model->stride + model->part_scale[k]]) *
                              im_dense_row(stage->part[k], r)[j];
                }
            }
        }
    }
}

joint_normal joint_normal_of(const im_state_space *model, const double *log_scale, im_pool *pool)
{
    size_t size = 0;
    for (size_t i = 0; i < model->stages; i++) {
        size += model->stage[i].size;
    }
    const im_dense mean = im_dense_alloc(pool, model->stages * model->states, 1);
    const im_dense data = im_dense_alloc(pool, size, 1);
    const im_dense loading = im_dense_alloc(pool, size, mean.rows);
    const im_dense states = covariance_of_states(model, log_scale, mean.values, pool);
    joint_normal joint = {.precision = im_dense_alloc(pool, size, size)};
    stack_stages(model, log_scale, data.values, loading, joint.precision);
    const im_dense cross = product(states, transposed(loading, pool), pool);
    const double log_determinant =
        invert_by_lu(sum(joint.precision, 1.0, product(loading, cross, pool)), pool);
    const im_dense residual = sum(data, -1.0, product(loading, mean, pool));
    const im_dense solution = product(joint.precision, residual, pool);
    joint.solution = solution.values;
    joint.log_likelihood =
        -0.5 * (log_determinant + product(transposed(residual, pool), solution, pool).values[0]);
    joint.response = product(cross, joint.precision, pool);
    joint.state = sum(mean, 1.0, product(cross, solution, pool)).values;
    joint.covariance = sum(states, -1.0, product(joint.response, transposed(cross, pool), pool));
    return joint;
}
