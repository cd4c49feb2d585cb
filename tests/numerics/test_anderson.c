#include "numerics/anderson.h"
#include "support/support.h"

Test(anderson, solves_a_linear_map_on_which_plain_iteration_diverges)
{
    const double factor[] = {-3.0, 2.0, 0.5};
    double point[] = {0, 0, 0};
    im_pool pool = {0};
    im_anderson mixer;
    cr_assert_eq(im_anderson_init(&mixer, 3, 4, &pool, NULL), IM_OK);
    for (int step = 0; step < 5; step++) { /* GMRES ends after as many steps as unknowns */
        double image[3];
        for (int i = 0; i < 3; i++) {
            image[i] = factor[i] * point[i] + 1.0;
        }
        im_anderson_step(&mixer, point, image, 1.0);
    }
    for (int i = 0; i < 3; i++) {
        expect_near(point[i], 1.0 / (1.0 - factor[i]), 1e-9, "fixed point");
    }
    im_pool_free(&pool);
}
