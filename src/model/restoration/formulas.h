/* The model's formulas between the nodes of the grid, where Theorem 1 needs them. All are functions
 * on one kind of box (numerics/box.h). */
#ifndef IM_MODEL_RESTORATION_FORMULAS_H
#define IM_MODEL_RESTORATION_FORMULAS_H

#include "model/restoration/restoration.h"
#include "numerics/box.h"

/* The sides: the age at which a pregnant or recovering female entered her state, or anyone else's
 * age; the time since; the father's age; time; the population. */
enum { IM_AT_ENTRY, IM_AT_DURATION, IM_AT_FATHER, IM_AT_TIME, IM_AT_SIZE };

/* What a function on the box is about. */
typedef struct {
    const im_restoration *model;
    int state;
    const im_rate *rate;
} im_subject;

im_side_of_box im_side_of_cells(const im_restoration *model, im_run cells);

/* Where the people of the subject's state can be, at t = 0. The subject must outlive the box. */
im_box im_box_of_state(const im_subject *subject,
                       double (*function)(const void *subject, const double *point));

/* y0, x0, z0 or v0. */
double im_initial_density_at(const im_restoration *model, int state, const double *point);

/* The same, for a box whose subject is the state. */
double im_density_of_subject(const void *subject, const double *point);

/* Zero for a NULL rate. */
double im_rate_at_point(const im_restoration *model, const im_rate *rate, const double *point);

/* nu of a state. */
double im_death_rate_at(const im_restoration *model, int state, const double *point);

#endif
