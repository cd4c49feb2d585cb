#include "numerics/dense.h"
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
