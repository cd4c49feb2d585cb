/* Smoothing a series with a first-difference penalty is diagonal in the cosine basis, so each
 * criterion has a closed form to compare with. */
#include "numerics/weight_choice.h"
#include "support/support.h"

enum { N = 40 };
static const double NOISE = 0.2;

static double datum(size_t i)
{
    return 3.0 * sin((double)i / 6.0) + 1.4 * NOISE * sin((double)(i * i * 7));
}

static double evaluate(void *unused, const double *coefficients, const im_envelope *normal,
                       double *gradient)
{
    (void)unused;
    double misfit = 0.0;
    for (size_t i = 0; i < N; i++) {
        const double residual = datum(i) - coefficients[i];
        misfit += residual * residual;
        im_envelope_row(normal, i)[i] += 1.0;
        gradient[i] += residual;
    }
    return misfit;
}

typedef struct {
    double misfit, roughness, freedom, log_prior;
} spectral;

static spectral solve_spectrally(double weight)
{
    spectral sums = {.freedom = 1.0};
    for (size_t k = 1; k < N; k++) {
        double amplitude = 0.0;
        for (size_t i = 0; i < N; i++) {
            amplitude += sqrt(2.0 / N) * cos(M_PI * (double)k * ((double)i + 0.5) / N) * datum(i);
        }
        const double eigenvalue = 2.0 - 2.0 * cos(M_PI * (double)k / N);
        const double kept = 1.0 / (1.0 + weight * eigenvalue);
        sums.misfit += pow((1.0 - kept) * amplitude, 2.0);
        sums.roughness += eigenvalue * pow(kept * amplitude, 2.0);
        sums.freedom += kept;
        sums.log_prior += log(1.0 - kept);
    }
    return sums;
}

static double spectral_score(im_criterion criterion, double weight)
{
    const spectral at = solve_spectrally(weight);
    if (criterion == IM_BY_LCURVE) { /* curvature by differences of the curve itself */
        const spectral below = solve_spectrally(weight / 1.01);
        const spectral above = solve_spectrally(weight * 1.01);
        const double dx = log(above.misfit / below.misfit) / 2.0;
        const double dy = log(above.roughness / below.roughness) / 2.0;
        const double ddx = log(above.misfit * below.misfit / (at.misfit * at.misfit));
        const double ddy = log(above.roughness * below.roughness / (at.roughness * at.roughness));
        return -(dx * ddy - dy * ddx) / pow(dx * dx + dy * dy, 1.5);
    }
    return criterion == IM_BY_GCV ? N * at.misfit / pow(N - at.freedom, 2.0)
           : criterion == IM_BY_REML
               ? (at.misfit + weight * at.roughness) / (NOISE * NOISE) - at.log_prior
               : fabs(at.misfit - N * NOISE * NOISE);
}

static im_weight_choice choose(im_criterion criterion, im_pool *pool)
{
    size_t first[N];
    im_penalty_row difference[N];
    for (size_t i = 0; i < N; i++) {
        first[i] = i;
        difference[i] = (im_penalty_row){i, 2, {-1.0, 1.0}, 1.0, 0.0};
    }
    im_penalty_row any_level = {0, 1, {1.0}, 1e-12, 0.0};
    const im_penalised_problem problem = {
        N, N, first, {N - 1, difference}, {1, &any_level}, evaluate, NULL};
    const im_weight_request request = {criterion, 7.0, 1.0, INFINITY};
    im_penalised_solver solver;
    im_weight_choice choice;
    im_error error;
    require_ok(im_penalised_init(&solver, &problem, im_pool_doubles(pool, N), pool, &error),
               &error);
    solver.noise = NOISE;
    require_ok(im_choose_weight(&solver, &request, pool, &choice, &error), &error);
    return choice;
}

Test(weight_choice, finds_the_minimum_of_each_closed_form)
{
    const im_criterion criteria[] = {IM_BY_REML, IM_BY_GCV, IM_BY_DISCREPANCY};
    for (size_t c = 0; c < 3; c++) {
        double best = 1e-3;
        for (int i = 0; i < 1000; i++) {
            const double weight = 1e-3 * pow(1.012, i);
            best = spectral_score(criteria[c], weight) < spectral_score(criteria[c], best) ? weight
                                                                                           : best;
        }
        im_pool pool = {0};
        expect_near(choose(criteria[c], &pool).fit.weight / best, 1.0, 0.04, "weight");
        im_pool_free(&pool);
    }
}

Test(weight_choice, has_the_curvature_of_the_l_curve)
{
    im_pool pool = {0};
    const im_weight_choice choice = choose(IM_BY_LCURVE, &pool);
    cr_assert_gt(choice.count, 10);
    for (size_t i = 0; i < choice.count; i++) {
        expect_near(choice.criterion[i], spectral_score(IM_BY_LCURVE, choice.weights[i]), 2e-3,
                    "curvature");
    }
    im_pool_free(&pool);
}

Test(weight_choice, keeps_a_weight_given_by_hand)
{
    im_pool pool = {0};
    const im_penalised_fit fit = choose(IM_BY_HAND, &pool).fit;
    const spectral exact = solve_spectrally(7.0);
    expect_near(fit.weight, 7.0, 0.0, "weight");
    expect_near(fit.misfit, exact.misfit, 1e-10, "misfit");
    expect_near(fit.freedom, exact.freedom, 1e-10, "degrees of freedom");
    im_pool_free(&pool);
}
