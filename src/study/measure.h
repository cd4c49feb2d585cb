/* One run of a study: simulate, invert, and measure the estimate against the truth. */
#ifndef IM_STUDY_MEASURE_H
#define IM_STUDY_MEASURE_H

#include "study/hazard_error.h"
#include "study/plan.h"

/* A run's outcome is the arrays "run", "male" and "female", indexed by these. NaN: not measured. */
enum { IM_SWEEPS, IM_CONTRACTION, IM_CONVERGED, IM_ACCELERATED, IM_RUN_MEASURES };
enum { IM_SEX_MEASURES = IM_HAZARD_MEASURES + IM_INDICATORS * IM_INDICATOR_MEASURES };

static inline size_t im_indicator_place(size_t indicator, size_t measure)
{
    return IM_HAZARD_MEASURES + indicator * IM_INDICATOR_MEASURES + measure;
}

/* The outcome also has the text "ending", which says how the inversion ended, and the texts
 * "warnings". After an error it has only the warnings so far. */
im_status im_measure_run(const im_plan *plan, size_t the_case, size_t replicate, im_record *outcome,
                         im_error *error);

#endif
