#include "numerics/small_model.h"

enum { MOST_STAGES = 5, SCALES = (MOST_STAGES + 1) * SMALL_STRIDE, FUNCTIONS = 3 };

/* One stage has no data, and one has more data than there are states. */
static const size_t SIZES[MOST_STAGES] = {4, 9, 0, 1, 5};

static im_pool pool;
static im_state_space model;
static double log_scale[SCALES];

static void set_up(void)
{
    for (size_t k = 0; k < SCALES; k++) {
        log_scale[k] = 0.6 * sin(1.7 * (double)k + 0.3);
    }
}

static void tear_down(void)
{
    im_pool_free(&pool);
}

TestSuite(state_space, .init = set_up, .fini = tear_down);

Test(state_space, the_smoother_solves_the_joint_normal)
{
    for (size_t stages = 1; stages <= MOST_STAGES; stages++) {
        small_model(&model, &pool, stages, SIZES);
        const joint_normal joint = joint_normal_of(&model, log_scale, &pool);
        cr_assert(im_state_space_smooth(&model, log_scale, NULL));
        expect_near(model.log_likelihood, joint.log_likelihood, 1e-9, "log likelihood");
        for (size_t i = 0, first = 0; i < stages; first += SIZES[i++]) {
            const im_stage *stage = &model.stage[i];
            for (size_t c = 0; c < SMALL_STATES; c++) {
                expect_near(stage->state[c], joint.state[i * SMALL_STATES + c], 1e-9, "state");
            }
            for (size_t r = 0; r < stage->size; r++) {
                expect_near(stage->solution[r], joint.solution[first + r], 1e-9, "solution");
                for (size_t j = 0; j < stage->size; j++) {
                    expect_near(im_dense_row(stage->precision, r)[j],
                                im_dense_row(joint.precision, first + r)[first + j], 1e-9,
                                "precision");
                }
            }
        }
    }
}

static void expect_function(const im_functions *functions, size_t f, const joint_normal *joint,
                            size_t first_state, size_t first_datum)
{
    const im_dense loading = functions->loading;
    for (size_t g = 0; g < FUNCTIONS; g++) {
        double covariance = 0.0;
        for (size_t c = 0; c < SMALL_STATES; c++) {
            for (size_t d = 0; d < SMALL_STATES; d++) {
                covariance += im_dense_row(loading, c)[f] * im_dense_row(loading, d)[g] *
                              im_dense_row(joint->covariance, first_state + c)[first_state + d];
            }
        }
        expect_near(im_dense_row(functions->covariance, f)[g], covariance, 1e-9, "covariance");
    }
    for (size_t r = 0; r < functions->response.columns; r++) {
        double response = 0.0;
        for (size_t c = 0; c < SMALL_STATES; c++) {
            response += im_dense_row(loading, c)[f] *
                        im_dense_row(joint->response, first_state + c)[first_datum + r];
        }
        expect_near(im_dense_row(functions->response, f)[r], response, 1e-9, "response");
    }
}

Test(state_space, functions_of_the_state_have_its_conditional_covariance)
{
    for (size_t stages = 1; stages <= MOST_STAGES; stages++) {
        im_functions functions[MOST_STAGES];
        small_model(&model, &pool, stages, SIZES);
        for (size_t i = 0; i < stages; i++) {
            im_functions_init(&functions[i], &pool, FUNCTIONS, SMALL_STATES, SIZES[i]);
            for (size_t k = 0; k < (size_t)FUNCTIONS * SMALL_STATES; k++) {
                functions[i].loading.values[k] = cos((double)(k * k + i));
            }
        }
        const joint_normal joint = joint_normal_of(&model, log_scale, &pool);
        cr_assert(im_state_space_smooth(&model, log_scale, functions));
        for (size_t i = 0, first = 0; i < stages; first += SIZES[i++]) {
            for (size_t f = 0; f < FUNCTIONS; f++) {
                expect_function(&functions[i], f, &joint, i * SMALL_STATES, first);
            }
        }
    }
}

Test(state_space, the_gradient_matches_differences)
{
    const double step = 1e-5;
    for (size_t stages = 1; stages <= MOST_STAGES; stages++) {
        double gradient[SCALES] = {0};
        small_model(&model, &pool, stages, SIZES);
        cr_assert(im_state_space_smooth(&model, log_scale, NULL));
        for (size_t i = 0; i < stages; i++) {
            for (size_t k = 0; k < SMALL_WINDOW; k++) {
                gradient[i * SMALL_STRIDE + k] += model.stage[i].gradient[k];
            }
        }
        for (size_t k = 0; k < SCALES; k++) {
            log_scale[k] += step;
            const double above = joint_normal_of(&model, log_scale, &pool).log_likelihood;
            log_scale[k] -= 2.0 * step;
            const double below = joint_normal_of(&model, log_scale, &pool).log_likelihood;
            log_scale[k] += step;
            expect_near(gradient[k], (above - below) / (2.0 * step), 1e-6, "gradient");
        }
    }
}

Test(state_space, smoothing_again_leaves_no_trace_of_other_scales)
{
    const double others[SCALES] = {0};
    small_model(&model, &pool, MOST_STAGES, SIZES);
    cr_assert(im_state_space_smooth(&model, log_scale, NULL));
    const double log_likelihood = model.log_likelihood;
    const double state = model.stage[0].state[0];
    cr_assert(im_state_space_smooth(&model, others, NULL));
    cr_expect_neq(model.log_likelihood, log_likelihood);
    cr_assert(im_state_space_smooth(&model, log_scale, NULL));
    cr_expect_eq(model.log_likelihood, log_likelihood);
    cr_expect_eq(model.stage[0].state[0], state);
}

Test(state_space, an_indefinite_covariance_is_refused)
{
    small_model(&model, &pool, 2, SIZES);
    model.stage[1].fixed.values[0] = -1e3;
    cr_expect_not(im_state_space_smooth(&model, log_scale, NULL));
}
