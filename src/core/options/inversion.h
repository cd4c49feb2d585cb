/* Options that choose the method, and steer those other than the fit. */
#ifndef IM_CORE_OPTIONS_INVERSION_H
#define IM_CORE_OPTIONS_INVERSION_H

#include "core/options/methods.h"
#include "core/options/spec.h"

enum {
    IM_SMOOTHING_AUTO,
    IM_SMOOTHING_NONE,
    IM_SMOOTHING_REML,
    IM_SMOOTHING_GCV,
    IM_SMOOTHING_LCURVE,
    IM_SMOOTHING_DISCREPANCY,
    IM_SMOOTHING_FIXED
};

enum { IM_REGULARISER_SPLINE, IM_REGULARISER_TIKHONOV };

enum { IM_ITERATION_AUTO, IM_ITERATION_PLAIN, IM_ITERATION_ANDERSON };

enum { IM_CONVENTION_IUSSP, IM_CONVENTION_HILL };

typedef struct {
    int method;
    im_choice_or_number smoothing;
    int regulariser;
    double noise;       /* relative standard deviation of a census value; NaN to estimate it */
    const char *breaks; /* the ages at which the hazard may jump or bend, or a word */
    bool given_series;
    const char *start; /* mu_0, as a formula in age */
    int iteration;
    double damping;
    double tolerance;
    long max_sweeps;
    const char *ggb_ages, *seg_ages, *open_expectancy; /* read by inverse/classical/choices.h */
    int convention;
} im_inversion_options;

extern const im_option_spec IM_INVERSION_OPTIONS[];

#endif
