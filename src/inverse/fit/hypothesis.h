/* Which causes may be at work, and how large each is thought to be before the data are seen. */
#ifndef IM_INVERSE_FIT_HYPOTHESIS_H
#define IM_INVERSE_FIT_HYPOTHESIS_H

#include "core/options/fit.h"
#include "inverse/fit/disturbances.h"
#include "inverse/fit/model_table.h"

/* A scale is log-normal, which gives its cause heavy tails. */
typedef struct {
    im_cause cause;
    bool shared; /* tends to be large when the other shared scales are */
    double median;
    double spread; /* the standard deviation of the logarithm */
} im_scale_prior;

typedef struct {
    size_t count;
    im_scale_prior scale[IM_CAUSES]; /* IM_CAUSE_DEPARTURE first */
    im_departure departure;
    double improvement; /* the yearly fall of adult mortality during the interval */
} im_hypothesis;

/* Real censuses: all causes but those that the options rule out. */
im_hypothesis im_hypothesis_disturbed(const im_fit_options *options);

/* A perfect register, or a simulation: the counts are exact, but people migrate. */
im_hypothesis im_hypothesis_exact_open(void);

/* The counts are exact and nobody migrates. The hazard may be far from any real table; if the
 * population is known to be closed, it may be anything. */
im_hypothesis im_hypothesis_exact_closed(const im_fit_options *options);

/* The mean and the precision of the log scales. */
void im_hypothesis_prior(const im_hypothesis *hypothesis, double *centre, im_dense precision);

#endif
