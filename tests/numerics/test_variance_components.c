#include "numerics/small_model.h"
#include "numerics/variance_components.h"

#include <gsl/gsl_randist.h>

static im_pool pool;
static im_state_space model;
static im_components components;

static void tear_down(void)
{
    im_pool_free(&pool);
}

TestSuite(variance_components, .fini = tear_down);

static void find_mode(void)
{
    double move = INFINITY;
    cr_assert(im_components_start(&components));
    for (int step = 0; step < 500 && move > 1e-8; step++) {
        cr_assert(im_state_space_smooth(&model, components.log_scale.values, NULL));
        im_components_inform(&components);
        move = im_components_step(&components);
    }
    cr_assert_leq(move, 1e-8);
}

static double datum(size_t half, size_t i)
{
    return (half == 0 ? 3.0 : 0.7) * cos(2.0 * (double)i);
}

/* Two independent halves with the variances 0.1 + exp(2 t), and t standard normal. */
static void two_halves(size_t each)
{
    model = (im_state_space){
        .stages = 1, .states = 1, .parts = 2, .stride = 2, .window = 4, .part_scale = {0, 1}};
    im_state_space_init(&model, &pool, (size_t[]){2 * each});
    im_components_init(&components, &pool, &model);
    cr_assert_not(pool.failed);
    for (size_t i = 0; i < 2 * each; i++) {
        const size_t half = i / each;
        model.stage->data[i] = datum(half, i);
        im_dense_row(model.stage->fixed, i)[i] = 0.1;
        im_dense_row(model.stage->part[half], i)[i] = 1.0;
        im_dense_row(components.covariance, half)[half] = 1.0;
    }
}

static double log_density_of_half(size_t half, size_t each, double t)
{
    const double variance = 0.1 + exp(2.0 * t);
    double squares = 0.0;
    for (size_t i = half * each; i < (half + 1) * each; i++) {
        squares += datum(half, i) * datum(half, i);
    }
    return -0.5 * (t * t + log(2.0 * M_PI) + squares / variance + (double)each * log(variance));
}

typedef struct {
    double mode, log_evidence, variance;
} exact_half;

static exact_half integrate_half(size_t half, size_t each)
{
    const double step = 1e-3;
    double mode = 0.0, highest = 0.0, moment[3] = {0};
    for (int k = -8000; k <= 8000; k++) {
        const double t = k * step;
        const double density = exp(log_density_of_half(half, each, t));
        mode = density > highest ? t : mode;
        highest = fmax(highest, density);
        for (int power = 0; power < 3; power++) {
            moment[power] += step * density * pow(t, power);
        }
    }
    return (exact_half){mode, log(moment[0]),
                        moment[2] / moment[0] - pow(moment[1] / moment[0], 2.0)};
}

Test(variance_components, few_data_give_the_mode_and_laplaces_evidence)
{
    const size_t each = 6;
    double laplace = 0.0;
    two_halves(each);
    find_mode();
    for (size_t half = 0; half < 2; half++) {
        const double t = components.log_scale.values[half];
        const double information = 1.0 + 2.0 * (double)each / pow(1.0 + 0.1 * exp(-2.0 * t), 2.0);
        expect_near(t, integrate_half(half, each).mode, 1e-3, "mode");
        expect_near(components.variance.values[half], 1.0 / information, 1e-6, "variance");
        laplace += log_density_of_half(half, each, t) + 0.5 * log(2.0 * M_PI / information);
    }
    expect_near(components.log_evidence, laplace, 1e-6, "evidence");
}

/* The error of Laplace's approximation falls as one over the number of data. */
Test(variance_components, many_data_agree_with_quadrature)
{
    const size_t each = 60;
    const exact_half exact[] = {integrate_half(0, each), integrate_half(1, each)};
    two_halves(each);
    find_mode();
    for (size_t half = 0; half < 2; half++) {
        expect_near(components.log_scale.values[half], exact[half].mode, 1e-3, "mode");
        expect_near(components.variance.values[half] / exact[half].variance, 1.0, 0.1, "variance");
    }
    expect_near(components.log_evidence, exact[0].log_evidence + exact[1].log_evidence, 0.03,
                "evidence");
}

static void linked_scales(size_t stages)
{
    small_model(&model, &pool, stages, (size_t[]){6, 9, 0, 5});
    im_components_init(&components, &pool, &model);
    cr_assert_not(pool.failed);
    for (size_t k = 0; k < (stages + 1) * SMALL_STRIDE; k++) {
        components.centre.values[k] = 0.4 * cos((double)k);
        components.persistence[k / SMALL_STRIDE] = 0.9 - 0.05 * (double)k;
    }
    for (size_t k = 0; k < (size_t)SMALL_STRIDE * SMALL_STRIDE; k++) {
        components.covariance.values[k] = k % (SMALL_STRIDE + 1) == 0 ? 0.8 : 0.2;
    }
}

/* The correlation of two blocks is the product of those between them. */
static im_dense prior_covariance(void)
{
    const size_t count = components.centre.rows * SMALL_STRIDE;
    const im_dense covariance = im_dense_alloc(&pool, count, count);
    for (size_t j = 0; j < count; j++) {
        for (size_t k = 0; k <= j; k++) {
            double entry = im_dense_row(components.covariance, j % SMALL_STRIDE)[k % SMALL_STRIDE];
            for (size_t b = k / SMALL_STRIDE + 1; b <= j / SMALL_STRIDE; b++) {
                entry *= components.persistence[b];
            }
            im_dense_row(covariance, j)[k] = im_dense_row(covariance, k)[j] = entry;
        }
    }
    return covariance;
}

/* Less the constants in 2 pi. */
static double log_joint_density(const double *log_scale)
{
    const im_dense precision = prior_covariance();
    const double *centre = components.centre.values;
    double squares = invert_by_lu(precision, &pool);
    for (size_t j = 0; j < precision.rows; j++) {
        for (size_t k = 0; k < precision.rows; k++) {
            squares += (log_scale[j] - centre[j]) * im_dense_row(precision, j)[k] *
                       (log_scale[k] - centre[k]);
        }
    }
    return joint_normal_of(&model, log_scale, &pool).log_likelihood - 0.5 * squares;
}

Test(variance_components, linked_scales_reach_the_top_of_their_joint_density)
{
    const double step = 1e-4;
    for (size_t stages = 1; stages <= 4; stages++) {
        linked_scales(stages);
        find_mode();
        double *log_scale = components.log_scale.values;
        const double top = log_joint_density(log_scale);
        for (size_t k = 0; k < (stages + 1) * SMALL_STRIDE; k++) {
            log_scale[k] += step;
            const double above = log_joint_density(log_scale);
            log_scale[k] -= 2.0 * step;
            const double below = log_joint_density(log_scale);
            log_scale[k] += step;
            expect_near((above - below) / (2.0 * step), 0.0, 1e-5, "gradient");
            cr_expect_lt(fmax(above, below), top);
        }
    }
}

Test(variance_components, block_elimination_matches_a_dense_inverse)
{
    linked_scales(4);
    find_mode();
    const im_dense information = prior_covariance();
    invert_by_lu(information, &pool);
    for (size_t row = 0; row < components.information.rows; row++) {
        const size_t first = row / SMALL_WINDOW * SMALL_STRIDE;
        for (size_t k = 0; k < SMALL_WINDOW; k++) {
            im_dense_row(information, first + row % SMALL_WINDOW)[first + k] +=
                im_dense_row(components.information, row)[k];
        }
    }
    const double log_determinant = invert_by_lu(information, &pool);
    for (size_t k = 0; k < information.rows; k++) {
        expect_near(components.variance.values[k], im_dense_row(information, k)[k], 1e-6,
                    "variance");
    }
    expect_near(components.log_evidence,
                log_joint_density(components.log_scale.values) - 0.5 * log_determinant, 1e-6,
                "evidence");
}

/* Each stage sees slowly changing states twice, through noise. */
static void simulate(size_t stages, const double scale[2])
{
    enum { STATES = 4, SIZE = 2 * STATES };
    const double persistence = 0.7;
    size_t *sizes = im_pool_alloc(&pool, stages, sizeof *sizes);
    for (size_t i = 0; i < stages; i++) {
        sizes[i] = SIZE;
    }
    model = (im_state_space){.stages = stages,
                             .states = STATES,
                             .parts = 1,
                             .stride = 2,
                             .window = 4,
                             .part_scale = {1}};
    im_state_space_init(&model, &pool, sizes);
    im_components_init(&components, &pool, &model);
    cr_assert_not(pool.failed);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t c = 0; c < STATES; c++) {
        double state = gsl_ran_ugaussian(random);
        model.parent[c] = c;
        for (size_t i = 0; i < stages; i++) {
            const im_stage *stage = &model.stage[i];
            stage->persistence[c] = persistence;
            for (size_t r = c; r < SIZE; r += STATES) {
                im_dense_row(stage->loading, c)[r] = im_dense_row(stage->part[0], r)[r] = 1.0;
                stage->data[r] = scale[0] * state + gsl_ran_gaussian(random, scale[1]);
            }
            state = persistence * state +
                    gsl_ran_gaussian(random, sqrt(1.0 - persistence * persistence));
            components.persistence[i + 1] = 0.99999;
        }
    }
    gsl_rng_free(random);
    components.covariance.values[0] = components.covariance.values[3] = 4.0;
}

Test(variance_components, known_scales_are_recovered)
{
    const size_t stages = 100;
    const double scales[][2] = {{5.0, 0.3}, {0.02, 0.01}, {40.0, 20.0}};
    for (size_t trial = 0; trial < sizeof scales / sizeof *scales; trial++) {
        simulate(stages, scales[trial]);
        find_mode();
        for (size_t k = 0; k < 2; k++) {
            const double deviation = sqrt(im_dense_row(components.variance, stages / 2)[k]);
            cr_expect_lt(deviation, 0.06);
            expect_near(im_dense_row(components.log_scale, stages / 2)[k], log(scales[trial][k]),
                        3.0 * deviation, "log scale");
        }
    }
}

Test(variance_components, an_indefinite_prior_is_refused)
{
    two_halves(2);
    components.covariance.values[1] = components.covariance.values[2] = 2.0;
    cr_expect_not(im_components_start(&components));
}
