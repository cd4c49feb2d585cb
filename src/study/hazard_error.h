/* How far an estimated hazard is from the truth, and how well its band allows for that. */
#ifndef IM_STUDY_HAZARD_ERROR_H
#define IM_STUDY_HAZARD_ERROR_H

#include "core/census.h"

enum { IM_BANDS = 5 };

/* Errors and widths are relative to the true hazard. */
enum {
    IM_WORST,
    IM_RMS,
    IM_MEAN,
    IM_MEDIAN,
    IM_CENSUS_ERROR,
    IM_STEP_ERROR, /* as the inversion estimates it: the worst, and the root mean square */
    IM_STEP_ERROR_RMS,
    IM_BAND_WIDTH,
    IM_COVERAGE,
    IM_MISSING,    /* the share of the ages that the other measures leave out */
    IM_FIRST_BAND, /* the root mean square in each band of ages */
    IM_HAZARD_MEASURES = IM_FIRST_BAND + IM_BANDS
};

/* Where a band of ages starts; band IM_BANDS is where the last ends. For a lifespan of 111 these
 * are 0, 1, 15, 50, 80 and 100, and other lifespans scale them. */
double im_band_start(size_t band, double lifespan);

/* Sets the measures that the result allows, but for IM_CENSUS_ERROR, and leaves the others. */
void im_measure_hazard(const im_census *census, const im_record *result, int sex, double lifespan,
                       im_pool *pool, double measures[IM_HAZARD_MEASURES]);

/* The forward solver's own error: the worst of its census against the one from a finer grid. */
double im_census_error(const im_census *fine, const im_census *coarse, int sex, double lifespan);

#endif
