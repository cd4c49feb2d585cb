#include "numerics/variance_components.h"
#include "support/support.h"

Test(dense, inverts_a_hilbert_matrix)
{
    const double inverse[] = {9, -36, 30, -36, 192, -180, 30, -180, 180};
    double values[] = {1, 1 / 2.0, 1 / 3.0, 1 / 2.0, 1 / 3.0, 1 / 4.0, 1 / 3.0, 1 / 4.0, 1 / 5.0};
    expect_near(im_dense_invert((im_dense){3, 3, values}), -log(2160.0), 1e-12, "log determinant");
    for (size_t i = 0; i < 9; i++) {
        expect_near(values[i], inverse[i], 1e-10, "inverse");
    }
}

Test(dense, refuses_an_indefinite_matrix)
{
    double values[] = {1, 2, 2, 1};
    cr_expect(isnan(im_dense_invert((im_dense){2, 2, values})));
}

enum { SIZE = 12 };

static double datum(size_t i)
{
    return (i < SIZE / 2 ? 3.0 : 0.7) * cos(2.0 * (double)i);
}

/* Two independent halves with the variances 0.1 + exp(2 t), and t standard normal. */
static void two_halves(im_components *model, im_pool *pool)
{
    im_components_init(model, pool, SIZE, 2);
    cr_assert_not(pool->failed);
    for (size_t i = 0; i < SIZE; i++) {
        const size_t half = i / (SIZE / 2);
        model->data[i] = datum(i);
        im_dense_row(model->fixed, i)[i] = 0.1;
        im_dense_row(model->part[half], i)[i] = 1.0;
        im_dense_row(model->prior_precision, half)[half] = 1.0;
    }
}

typedef struct {
    double mode, evidence, mean_precision;
} exact_half;

static exact_half integrate_half(size_t half)
{
    const double step = 1e-3;
    exact_half answer = {0};
    double highest = 0.0;
    for (int k = -8000; k <= 8000; k++) {
        const double t = k * step;
        const double variance = 0.1 + exp(2.0 * t);
        double density = exp(-t * t / 2.0) / sqrt(2.0 * M_PI);
        for (size_t i = half * SIZE / 2; i < (half + 1) * SIZE / 2; i++) {
            density *= exp(-datum(i) * datum(i) / (2.0 * variance)) / sqrt(variance);
        }
        answer.mode = density > highest ? t : answer.mode;
        highest = fmax(highest, density);
        answer.evidence += step * density;
        answer.mean_precision += step * density / variance;
    }
    answer.mean_precision /= answer.evidence;
    return answer;
}

Test(variance_components, agree_with_quadrature)
{
    im_pool pool = {0};
    im_components model;
    im_scale_sample sample;
    im_scale_sample_init(&sample, &pool, SIZE);
    two_halves(&model, &pool);
    const exact_half exact[] = {integrate_half(0), integrate_half(1)};
    for (int step = 0; step < 30; step++) {
        cr_assert(isfinite(im_components_step(&model)));
    }
    cr_assert(im_components_sample(&model, &sample));
    for (size_t half = 0; half < 2; half++) {
        const size_t i = half * SIZE / 2;
        expect_near(model.log_scale[half], exact[half].mode, 1e-3, "mode");
        expect_near(im_dense_row(sample.inverse[0], i)[i] / exact[half].mean_precision, 1.0, 0.03,
                    "mean precision");
    }
    expect_near(sample.log_evidence, log(exact[0].evidence * exact[1].evidence), 0.03, "evidence");
    im_pool_free(&pool);
}
