/* Running a companion model to its census. */
#ifndef IM_MODEL_ENUMERATE_H
#define IM_MODEL_ENUMERATE_H

#include "core/census.h"
#include "model/multistate.h"

/* Who of one line of newborn the census counts, and what takes them away that it is told of. */
typedef struct {
    int sex;
    size_t patch;
    im_run states;
    const im_rate *crowding; /* may be NULL */
    size_t move_count;
    const im_move *moves;
} im_counted;

/* The factor that brings the cohorts to a total; 1 unless that is positive. */
double im_population_scale(const im_renewal *run, double population);

/* Runs from the cohorts at t = 0 to T, and fills the census's densities and its states. If
 * `population` is positive, every number of people is rescaled to make that the total at t = 0;
 * the rates see the numbers of the run.
 *
 * A census of counts is of a closed population: everyone of a sex, whatever the state or the patch.
 * It is told of no loss, so its truth becomes the rate of all deaths over the interval. */
im_status im_enumerate(im_renewal *run, const im_counted *lines, double population,
                       im_census *census, im_error *error);

#endif
