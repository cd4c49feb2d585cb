#include "numerics/lagrange.h"

#include <string.h>

enum { NODES = 8 };

typedef struct {
    size_t first, count;
    double weights[NODES];
} stencil;

void im_lagrange_weights(size_t count, double place, double *weights)
{
    for (size_t i = 0; i < count; i++) {
        double above = 1.0;
        double below = 1.0;
        for (size_t k = 0; k < count; k++) {
            above *= k == i ? 1.0 : place - (double)k;
            below *= k == i ? 1.0 : (double)i - (double)k;
        }
        weights[i] = above / below;
    }
}

static stencil stencil_at(size_t fine_node, size_t nodes, size_t factor)
{
    const size_t cell = fine_node / factor;
    if (fine_node % factor == 0) {
        return (stencil){cell, 1, {1.0}};
    }
    stencil around = {.count = nodes < NODES ? nodes : NODES};
    const size_t centred = cell + 1 > NODES / 2 ? cell + 1 - NODES / 2 : 0;
    around.first = centred + around.count <= nodes ? centred : nodes - around.count;
    im_lagrange_weights(around.count, (double)fine_node / (double)factor - (double)around.first,
                        around.weights);
    return around;
}

void im_refine_rows(const double *coarse, size_t rows, size_t columns, size_t factor, double *fine)
{
    for (size_t row = 0; row < im_refined_nodes(rows, factor); row++, fine += columns) {
        const stencil around = stencil_at(row, rows, factor);
        memset(fine, 0, columns * sizeof *fine);
        for (size_t k = 0; k < around.count; k++) {
            const double *source = coarse + (around.first + k) * columns;
            for (size_t column = 0; column < columns; column++) {
                fine[column] += around.weights[k] * source[column];
            }
        }
    }
}

void im_refine_columns(const double *coarse, size_t rows, size_t columns, size_t factor,
                       double *fine)
{
    const size_t width = im_refined_nodes(columns, factor);
    for (size_t column = 0; column < width; column++) {
        const stencil around = stencil_at(column, columns, factor);
        for (size_t row = 0; row < rows; row++) {
            double sum = 0.0;
            for (size_t k = 0; k < around.count; k++) {
                sum += around.weights[k] * coarse[row * columns + around.first + k];
            }
            fine[row * width + column] = sum;
        }
    }
}
