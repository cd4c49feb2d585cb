/* A quadratic penalty: a sum of squares, each of a few neighbouring coefficients. */
#ifndef IM_NUMERICS_PENALTY_H
#define IM_NUMERICS_PENALTY_H

#include "numerics/envelope.h"

enum { IM_WIDEST_PENALTY = 17 };

/* A combination of neighbouring coefficients, and the factor of its square. */
typedef struct {
    size_t first, count;
    double value[IM_WIDEST_PENALTY];
    double stiffness;
    double mean; /* which is taken off the combination */
} im_penalty_row;

typedef struct {
    size_t rows;
    im_penalty_row *row;
} im_penalty;

/* The combination less its mean. */
double im_penalty_row_at(const im_penalty_row *row, const double *coefficients);

/* Returns a penalty's value. Unless `product` is NULL, adds `factor` times half its gradient. */
double im_penalty_at(const im_penalty *penalty, const double *coefficients, double factor,
                     double *product);

/* Adds `weight` times half the penalty's Hessian to a matrix. */
void im_penalty_add(const im_penalty *penalty, double weight, const im_envelope *matrix);

/* Lowers the first columns of an envelope to make room for that. */
void im_penalty_reach(const im_penalty *penalty, size_t *first);

/* The sum over the rows of ln(weight stiffness). */
double im_penalty_log_stiffness(const im_penalty *penalty, double weight);

#endif
