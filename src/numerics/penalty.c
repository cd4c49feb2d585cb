#include "numerics/penalty.h"

#include <math.h>

void im_penalty_reach(const im_penalty *penalty, size_t *first)
{
    for (const im_penalty_row *row = penalty->row; row < penalty->row + penalty->rows; row++) {
        size_t *of_last = &first[row->first + row->count - 1];
        *of_last = row->first < *of_last ? row->first : *of_last;
    }
}

double im_penalty_row_at(const im_penalty_row *row, const double *coefficients)
{
    double sum = -row->mean;
    for (size_t k = 0; k < row->count; k++) {
        sum += row->value[k] * coefficients[row->first + k];
    }
    return sum;
}

double im_penalty_at(const im_penalty *penalty, const double *coefficients, double factor,
                     double *product)
{
    double sum = 0.0;
    for (const im_penalty_row *row = penalty->row; row < penalty->row + penalty->rows; row++) {
        const double value = im_penalty_row_at(row, coefficients);
        for (size_t k = 0; product != NULL && k < row->count; k++) {
            product[row->first + k] += factor * row->stiffness * row->value[k] * value;
        }
        sum += row->stiffness * value * value;
    }
    return sum;
}

void im_penalty_add(const im_penalty *penalty, double weight, const im_envelope *matrix)
{
    for (const im_penalty_row *row = penalty->row; row < penalty->row + penalty->rows; row++) {
        im_envelope_add_square(matrix, weight * row->stiffness, row->value, row->first, row->count);
    }
}

double im_penalty_log_stiffness(const im_penalty *penalty, double weight)
{
    double sum = 0.0;
    for (size_t i = 0; i < penalty->rows; i++) {
        sum += log(weight * penalty->row[i].stiffness);
    }
    return sum;
}
