#include "core/grid.h"

#include <math.h>

bool im_whole_steps(double years, double step, size_t *steps)
{
    const double ratio = years / step;
    const double whole = round(ratio);
    if (!(whole >= 0.0 && whole < 1e15 && fabs(ratio - whole) <= 1e-6 * fmax(1.0, whole / 10.0))) {
        return false;
    }
    *steps = (size_t)whole;
    return true;
}

double im_common_step(double first, double second, double step)
{
    enum { MOST_TRIED = 200 };
    const double fewest = fmax(1.0, ceil(first / step - 1e-9));
    for (int extra = 0; extra < MOST_TRIED; extra++) {
        size_t steps = 0;
        if (im_whole_steps(second, first / (fewest + extra), &steps) && steps > 0) {
            return first / (fewest + extra);
        }
    }
    return NAN;
}

void im_coarsen_table(double *values, size_t rows, size_t row_stride, size_t columns, size_t stride)
{
    double *kept = values;
    for (size_t row = 0; values != NULL && row < rows; row += row_stride) {
        for (size_t column = 0; column < columns; column += stride) {
            *kept++ = values[row * columns + column];
        }
    }
}
