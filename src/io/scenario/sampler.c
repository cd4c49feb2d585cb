#include "io/scenario/sampler.h"

#include "numerics/vectorised.h"

#include <float.h>
#include <math.h>

im_axis im_axis_of(im_scenario *scenario, double first, double step, size_t count)
{
    const im_axis axis = {first, step, count, im_pool_doubles(&scenario->pool, count)};
    for (size_t i = 0; axis.at != NULL && i < count; i++) {
        axis.at[i] = first + (double)i * step;
    }
    return axis;
}

static double factor_at(const im_sampler *sampler, int kind, double first, double second)
{
    im_formula *factor = sampler->factors.of[kind];
    return factor != NULL ? im_formula_value(factor, (const double[]){first, second}) : 1.0;
}

im_sampler im_sampler_open(im_coefficient *coefficient, im_axis first, im_axis second)
{
    im_pool *pool = &coefficient->scenario->pool;
    const size_t diagonals = first.count + second.count - 1;
    im_sampler sampler = {
        .coefficient = coefficient,
        .axis = {first, second},
        .along = {im_pool_doubles(pool, first.count), im_pool_doubles(pool, second.count)},
        .differences = im_pool_doubles(pool, diagonals)};
    const bool is_split =
        im_scenario_ok(coefficient->scenario) && im_factors_split(coefficient, &sampler.factors);
    for (size_t i = 0; is_split && i < first.count; i++) {
        sampler.along[0][i] = factor_at(&sampler, IM_OF_FIRST, first.at[i], 0.0);
    }
    for (size_t j = 0; is_split && j < second.count; j++) {
        sampler.along[1][j] = factor_at(&sampler, IM_OF_SECOND, 0.0, second.at[j]);
    }
    for (size_t d = 0; is_split && d < diagonals; d++) {
        const size_t i = d < second.count ? 0 : d - (second.count - 1);
        const size_t j = second.count - 1 + i - d;
        sampler.differences[d] =
            factor_at(&sampler, IM_OF_DIFFERENCE, first.first + (double)i * first.step,
                      second.first + (double)j * second.step);
    }
    return sampler;
}

void im_sampler_close(im_sampler *sampler)
{
    im_factors_free(&sampler->factors);
}

static inline bool is_sound(double value)
{
    return (value >= 0.0) & (value <= DBL_MAX);
}

double im_sampler_value(const im_sampler *sampler, const size_t point[2])
{
    const double at[] = {sampler->axis[0].at[point[0]], sampler->axis[1].at[point[1]]};
    const double product = sampler->along[0][point[0]] * sampler->along[1][point[1]] *
                           sampler->differences[point[0] + sampler->axis[1].count - 1 - point[1]] *
                           factor_at(sampler, IM_OF_BOTH, at[0], at[1]);
    /* Anything doubtful goes to the whole formula, which reports what is wrong. */
    return is_sound(product) ? product : im_coefficient_value(sampler->coefficient, at);
}

/* Returns how many are doubtful. */
IM_VECTORISED static size_t multiply_out(const im_sampler *sampler, int axis, size_t other,
                                         double *restrict values)
{
    const size_t count = sampler->axis[axis].count;
    const size_t last = sampler->axis[1].count - 1;
    const double *along = sampler->along[axis];
    const double across = sampler->along[!axis][other];
    const double *differences = sampler->differences + (axis == 0 ? last - other : other);
    size_t doubtful = 0;
    for (size_t i = 0; i < count; i++) {
        values[i] = along[i] * across * differences[axis == 0 ? i : last - i];
        doubtful += !is_sound(values[i]);
    }
    return doubtful;
}

void im_sampler_line(const im_sampler *sampler, int axis, size_t other, double *values)
{
    if (sampler->factors.of[IM_OF_BOTH] == NULL &&
        multiply_out(sampler, axis, other, values) == 0) {
        return;
    }
    size_t point[2] = {other, other};
    for (point[axis] = 0; point[axis] < sampler->axis[axis].count; point[axis]++) {
        values[point[axis]] = im_sampler_value(sampler, point);
    }
}
