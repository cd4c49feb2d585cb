/* What a census of a companion model tells an inversion in place of births and losses: the model's
 * laws, and its whole state at t = 0. The mortality that is sought is not among them. */
#ifndef IM_CORE_LAWS_H
#define IM_CORE_LAWS_H

#include "core/notes.h"

/* The people in one state of model/renewal.h, per year of age. */
typedef struct {
    const char *name;
    size_t cells;   /* of duration, times those of the father's age */
    double *people; /* ages x cells */
} im_initial_state;

/* A function that formulas call, interpolated as in numerics/interpolate.h. */
typedef struct {
    const char *name;
    size_t x_count, y_count; /* a curve has no y */
    const double *x, *y, *values;
    bool gives_slope;  /* the function is the slope of the curve */
    bool zero_outside; /* rather than an error */
} im_function_table;

typedef struct {
    im_texts lines; /* of a scenario that has no grid, no sought hazard and no densities */
    size_t table_count;
    im_function_table *tables; /* those that the lines call */
    double mating_strength;
    double scale; /* the people in the census for each one that the formulas see */
    double step;  /* of the run that made the census; 0 for a population that is not simulated */
    size_t state_count;
    im_initial_state *states; /* one that is left out is empty */
} im_laws;

#endif
