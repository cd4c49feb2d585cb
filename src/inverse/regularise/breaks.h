/* The ages at which a hazard has a step or a kink. */
#ifndef IM_INVERSE_REGULARISE_BREAKS_H
#define IM_INVERSE_REGULARISE_BREAKS_H

#include "inverse/regularise/increments.h"

#include "core/error.h"

enum { IM_MOST_BREAKS = 128 };

typedef struct {
    double age;      /* which belongs to the older side */
    double from, to; /* the ages above `from`, up to `to`, may be on either side */
    double slack;    /* the standard deviation of its age within a cell, as a share of the cell */
} im_hazard_break;

typedef struct {
    bool sought; /* more may be added from the data */
    size_t count;
    im_hazard_break item[IM_MOST_BREAKS]; /* by rising age */
} im_hazard_breaks;

static inline bool im_hazard_break_in_doubt(im_hazard_break at, double age, double rounding)
{
    return age > at.from + rounding && age <= at.to + rounding;
}

/* A break that is known to within a small part of a cell. */
static inline im_hazard_break im_hazard_break_at(double age)
{
    return (im_hazard_break){age, age, age, 0.01};
}

/* The first node of a grid that is not below an age. */
size_t im_first_node_from(double age, double spacing);

/* Reads the option --breaks, for a census with these increments. */
im_status im_hazard_breaks_parse(const char *text, const im_increments *increments,
                                 im_hazard_breaks *breaks, im_error *error);

/* Adds one in its place. False if there is no room, or it would leave a piece of fewer than two
 * nodes between the age 0, the other breaks and the oldest cohort. */
bool im_hazard_breaks_add(im_hazard_breaks *breaks, const im_increments *increments,
                          im_hazard_break added);

#endif
