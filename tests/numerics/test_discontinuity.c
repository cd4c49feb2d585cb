#include "numerics/discontinuity.h"
#include "support/support.h"

#include <gsl/gsl_randist.h>

enum { N = 200 };

typedef struct {
    double value[N], variance[N];
    im_samples samples;
} series;

/* A smooth curve, whose slope has a step and a kink at `place`. */
static void fill(series *made, double place, double step, double kink, double noise)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t i = 0; i < N; i++) {
        const double past = fmax(0.0, (double)i - place);
        made->value[i] = exp((double)i / 50.0) + step * past + kink * past * past / 2.0 +
                         gsl_ran_gaussian(random, noise);
        made->variance[i] = noise * noise;
    }
    gsl_rng_free(random);
    made->samples = (im_samples){made->value, made->variance, N};
}

Test(discontinuity, is_placed_within_its_cell)
{
    const double places[] = {4.0, 60.0, 60.01, 60.5, 60.97};
    for (size_t i = 0; i < 10; i++) {
        const double step = i % 2 == 0 ? 0.01 : 0.0;
        const double kink = i % 2 == 0 ? 0.0 : 0.01;
        series made;
        im_discontinuity found;
        fill(&made, places[i / 2], step, kink, 1e-13);
        cr_assert(im_next_discontinuity(&made.samples, 0, &found));
        expect_near(found.place, places[i / 2], 1e-3, "place");
        cr_expect_eq(found.node, (size_t)ceil(places[i / 2]));
        expect_near(found.step, step, 1e-4, "step");
        expect_near(found.kink, kink, 1e-4, "kink");
        cr_expect_not(im_discontinuity_recurs(&made.samples, found, 20));
        cr_expect_not(im_next_discontinuity(&made.samples, found.node + 2, &found));
    }
}

Test(discontinuity, is_not_seen_in_a_smooth_curve_at_any_noise)
{
    for (int power = -13; power < 0; power++) {
        series made;
        im_discontinuity found;
        fill(&made, 0.0, 0.0, 0.0, pow(10.0, power));
        cr_expect_not(im_next_discontinuity(&made.samples, 0, &found));
    }
}

Test(discontinuity, recurs_when_one_error_is_repeated)
{
    series made;
    im_discontinuity found;
    fill(&made, 0.0, 0.0, 0.0, 1e-13);
    for (size_t i = 0; i < N; i++) {
        const size_t repeats = i / 40;
        made.value[i] += 1e-3 * (double)repeats;
    }
    cr_assert(im_next_discontinuity(&made.samples, 0, &found));
    cr_expect(im_discontinuity_recurs(&made.samples, found, 40));
}
