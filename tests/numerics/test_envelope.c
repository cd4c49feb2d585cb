/* Against the dense routines, on a matrix whose rows have several widths. */
#include "numerics/dense.h"
#include "numerics/envelope.h"
#include "support/support.h"

enum { N = 12 };

Test(envelope, agrees_with_the_dense_matrix)
{
    im_pool pool = {0};
    size_t first[N] = {0, 0, 1, 2, 0, 3, 5, 5, 5, 5, 9, 11};
    const im_envelope matrix = im_envelope_alloc(&pool, N, first);
    const im_envelope inverse = im_envelope_alloc(&pool, N, first);
    const im_dense dense = im_dense_alloc(&pool, N, N);
    cr_expect(first[2] == 0 && first[3] == 0 && first[5] == 3 && matrix.width == 5);
    double vector[N];
    for (size_t i = 0; i < N; i++) {
        double row[N] = {0.0};
        for (size_t j = first[i]; j <= i; j++) {
            row[j] = j == i ? 2.0 : sin((double)(7 * i + j));
        }
        im_envelope_add_square(&matrix, 0.5, row + first[i], first[i], i - first[i] + 1);
        im_dense_add_outer(dense, 0.5, row, row);
        vector[i] = cos((double)i);
    }
    double image[N] = {0.0};
    double expected[N];
    im_envelope_apply(&matrix, 1.0, vector, image);
    im_dense_apply(expected, dense, vector);
    expect_near(im_envelope_factor(&matrix), im_dense_invert(dense), 1e-12, "log determinant");
    im_envelope_invert(&matrix, &inverse);
    for (size_t i = 0; i < N; i++) {
        expect_near(image[i], expected[i], 1e-13, "product");
        for (size_t j = first[i]; j <= i; j++) {
            expect_near(im_envelope_row(&inverse, i)[j], im_dense_row(dense, i)[j], 1e-12,
                        "inverse");
        }
    }
    im_envelope_solve(&matrix, image);
    for (size_t i = 0; i < N; i++) {
        expect_near(image[i], vector[i], 1e-12, "solution");
    }
    im_pool_free(&pool);
}

Test(envelope, refuses_a_matrix_that_is_not_definite)
{
    im_pool pool = {0};
    const im_envelope matrix = im_envelope_alloc(&pool, 2, (size_t[]){0, 0});
    im_envelope_add_square(&matrix, 1.0, (double[]){1.0, 1.0}, 0, 2);
    im_envelope_row(&matrix, 1)[1] = 0.5;
    cr_expect(isnan(im_envelope_factor(&matrix)));
    im_pool_free(&pool);
}
