/* All that the estimator has learnt from real life tables. */
#ifndef IM_INVERSE_FIT_MODEL_COEFFICIENTS_H
#define IM_INVERSE_FIT_MODEL_COEFFICIENTS_H

#include "core/sex.h"

/* At level h, the logit of the hazard is centre + h slope + (sqrt(1 + h^2) - 1) bend, plus each
 * pattern times a standard normal number. Among the real tables h has mean 0 and variance 1. */
enum { IM_CENTRE, IM_SLOPE, IM_BEND, IM_FIRST_PATTERN, IM_MODEL_SHAPES = IM_FIRST_PATTERN + 4 };

/* The age groups 0, 1-4, 5-9, ..., 90-94. */
enum { IM_MODEL_GROUPS = 20 };

extern const double IM_MODEL_COEFFICIENTS[IM_MODEL_SHAPES][IM_SEXES][IM_MODEL_GROUPS];

/* The regression of h on youth, ln(population under 15 / population 15 and over). */
typedef struct {
    double intercept, slope, spread;
} im_level_line;

extern const im_level_line IM_LEVEL_BY_YOUTH;

#endif
