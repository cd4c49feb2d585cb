/* What the equilibrium of every model says of itself, in a result and in its remarks. */
#ifndef IM_MODEL_FINDINGS_H
#define IM_MODEL_FINDINGS_H

#include "core/result.h"

/* The size given to a stable population, which has none of its own. */
static const double IM_STANDARD_MILLION = 1e6;

typedef struct {
    double growth; /* per year */
    size_t groups; /* one, or the patches */
    const double *population;
    size_t lines; /* kinds of newborn: the sexes, or the patches */
    const double *births;
} im_totals;

/* "1.5, 2, 3", for a remark. */
const char *im_listed(const double *values, size_t count, im_pool *pool);

void im_report_equilibrium(const im_totals *totals, im_result *result);
void im_report_no_equilibrium(const char *reason, im_result *result);

#endif
