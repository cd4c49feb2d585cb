/* The errors of coverage and of stated age that a real census has. They are not random. */
#ifndef IM_MODEL_MISREPORTING_H
#define IM_MODEL_MISREPORTING_H

#include "core/notes.h"
#include "core/options/simulation.h"

/* People by true age, spread evenly within cells of one step. */
typedef struct {
    size_t count;
    double step;
    const double *cells;
    const double *younger; /* count + 1 values: the sum of the cells before each */
} im_age_distribution;

/* The errors of the census IM_FIRST or IM_SECOND. */
im_census_errors im_errors_of_census(const im_simulation_options *options, int date);

/* How many people are counted, and state an age below a bound, which may be infinite. */
double im_reported_below(const im_age_distribution *people, const im_census_errors *errors,
                         double bound);

/* The name of an option that spoils a census, if one is set; else NULL. */
const char *im_spoiling_option(const im_simulation_options *options);

void im_note_spoiling(const im_simulation_options *options, im_notes *notes);

#endif
