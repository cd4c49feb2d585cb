/* The cases of a study: every combination of the values that are varied. */
#ifndef IM_STUDY_PLAN_H
#define IM_STUDY_PLAN_H

#include "core/notes.h"
#include "core/options/options.h"
#include "inverse/fit/prior.h"
#include "study/indicators.h"

enum { IM_MOST_FACTORS = 6 };

typedef struct {
    const char *option;
    im_texts values;
} im_factor;

typedef struct {
    const char *scenario;
    const im_options *given;
    size_t factor_count;
    im_factor factors[IM_MOST_FACTORS]; /* the first changes fastest */
    size_t cases, replicates;
    long first_seed;
    double lifespan;
    bool noisy, varies_step, of_counts;
    double truth[IM_SEXES][IM_INDICATORS];
    im_texts default_names, default_values; /* what a study sets unless the user does */
    size_t priors;
    im_prior *prior; /* one for each value, if it varies */
} im_plan;

/* Checks the scenario and every value. The files that it reads go to `sources`. Release the plan
 * whatever this returns. */
im_status im_plan_study(const char *scenario, const im_options *given, im_pool *pool,
                        im_texts *sources, im_notes *notes, im_plan *plan, im_error *error);

void im_plan_release(im_plan *plan);

/* NULL for a study of densities. */
const im_prior *im_plan_prior(const im_plan *plan, size_t the_case);

const char *im_plan_value(const im_plan *plan, size_t factor, size_t the_case);

/* That value if it is a number or a fraction, or else NaN. */
double im_plan_number(const im_plan *plan, size_t factor, size_t the_case);

long im_plan_seed(const im_plan *plan, size_t the_case, size_t replicate);

/* Whether the errors may go as a power of the first factor. A noise of 0 is only their baseline. */
bool im_plan_has_slopes(const im_plan *plan);

/* Whether the censuses are densities without noise, so that every error is the scheme's. */
static inline bool im_plan_is_exact(const im_plan *plan)
{
    return !plan->noisy && !plan->of_counts;
}

/* "step=0.25 time=5", for the factors from `first` on. */
void im_plan_label(const im_plan *plan, size_t first, size_t the_case, char *label, size_t size);

/* The caller frees options->pool, whatever this returns. */
im_status im_plan_options(const im_plan *plan, size_t the_case, size_t replicate,
                          im_options *options, im_error *error);

#endif
