#include "numerics/krylov.h"
#include "numerics/lagrange.h"
#include "support/support.h"

enum { UNKNOWNS = 12 };

/* A cyclic shift, on which the residual gives no direction until the last, and one more equation:
 * the sum of the unknowns. */
static bool shift_and_sum(void *context, const double *direction, double *image)
{
    image[UNKNOWNS] = 0.0;
    for (size_t i = 0; i < UNKNOWNS; i++) {
        image[(i + 1) % UNKNOWNS] = direction[i];
        image[UNKNOWNS] += direction[i];
    }
    ++*(int *)context;
    return true;
}

/* With b = e_0 and a sum of 0, least squares gives x = e_last - 1 / (UNKNOWNS + 1). */
Test(krylov, solves_least_squares_and_keeps_its_subspace)
{
    im_pool pool = {0};
    im_krylov space;
    int products = 0;
    im_krylov_init(&space, UNKNOWNS, UNKNOWNS + 1, 20, shift_and_sum, &products, &pool);
    for (size_t unit = 0; unit < 2; unit++) {
        double residual[UNKNOWNS + 1] = {0};
        double solution[UNKNOWNS];
        residual[unit] = -1.0;
        cr_assert(im_krylov_solve(&space, 1e-10, 0.0, residual, solution));
        for (size_t i = 0; i < UNKNOWNS; i++) {
            const double exact = ((i + 1) % UNKNOWNS == unit) - 1.0 / (UNKNOWNS + 1);
            expect_near(solution[i], exact, 1e-12, "x");
        }
        cr_expect_eq(products, UNKNOWNS);
    }
    im_pool_free(&pool);
}

static double broken_polynomial(double x)
{
    return x < 9.4 ? pow(x / 9.0, 7) : 2.0 - pow(x / 20.0, 6);
}

Test(lagrange, is_exact_for_polynomials_on_either_side_of_a_jump)
{
    enum { NODES = 20, FACTOR = 4 };
    const im_refinement axis = {NODES, FACTOR, 1, .jumps = (const double[]){9.4}};
    double coarse[NODES];
    double down[NODES * FACTOR];
    double across[NODES * FACTOR];
    for (size_t i = 0; i < NODES; i++) {
        coarse[i] = broken_polynomial((double)i);
    }
    im_refine_rows(coarse, axis, 1, down);
    im_refine_columns(coarse, 1, axis, across);
    for (size_t i = 0; i < im_refined_nodes(axis); i++) {
        expect_near(down[i], broken_polynomial((double)i / FACTOR), 1e-12, "value");
        cr_expect_eq(across[i], down[i]);
    }
}
