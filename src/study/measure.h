/* One run of a study: simulate, invert, and measure the estimate against the truth. */
#ifndef IM_STUDY_MEASURE_H
#define IM_STUDY_MEASURE_H

#include "core/record.h"
#include "core/sex.h"
#include "study/plan.h"

enum { IM_BANDS = 5 };

/* A run's outcome is the arrays "run", "male" and "female", indexed by these. NaN: not measured. */
enum { IM_SWEEPS, IM_CONTRACTION, IM_CONVERGED, IM_ACCELERATED, IM_RUN_MEASURES };
enum {
    IM_WORST,
    IM_RMS,
    IM_MEAN,
    IM_CENSUS_ERROR,
    IM_COVERAGE,
    IM_FIRST_BAND,
    IM_FIRST_INDICATOR = IM_FIRST_BAND + IM_BANDS, /* their rows of measures */
    IM_BAND_WIDTH = IM_FIRST_INDICATOR + IM_INDICATORS * IM_INDICATOR_MEASURES,
    IM_SEX_MEASURES
};

/* Where a band of ages starts; band IM_BANDS is where the last ends. For a lifespan of 111 these
 * are 0, 1, 15, 50, 80 and 100, and other lifespans scale them. */
double im_band_start(size_t band, double lifespan);

im_status im_measure_run(const im_plan *plan, size_t the_case, size_t replicate, im_record *outcome,
                         im_error *error);

#endif
