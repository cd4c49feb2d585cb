/* Where the derivative of a function, known at evenly spaced nodes, has a step or a kink. */
#ifndef IM_NUMERICS_DISCONTINUITY_H
#define IM_NUMERICS_DISCONTINUITY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const double *value;    /* one that is not finite breaks the range */
    const double *variance; /* of each value's noise */
    size_t count;
} im_samples;

/* In units of the nodes' spacing. */
typedef struct {
    size_t node;       /* the first that is not before it */
    double place;      /* above node - 1, and at most node */
    double step, kink; /* the jumps of the first and second derivatives */
    int order;         /* of the differences that showed it */
    double error;      /* the size of those beside it, with their noise */
    bool is_sharp;     /* beside it there is noise, or next to nothing */
} im_discontinuity;

/* Finds the first at or after the node `from`. It must stand out from the noise, and from the
 * differences on both sides of it; so two within three nodes hide each other. */
bool im_next_discontinuity(const im_samples *samples, size_t from, im_discontinuity *found);

/* One in the first two cells has too few nodes before it to be found so, or to be placed. If it is
 * sharp, it is put at the end of those cells. */
bool im_starts_with_discontinuity(const im_samples *samples, im_discontinuity *found);

/* Whether nearly the same differences stand `shift` nodes away. One that is not sharp may be one of
 * a cluster of errors; looking ahead, it counts as recurring unless the curve is smooth there. */
bool im_discontinuity_recurs(const im_samples *samples, im_discontinuity found, ptrdiff_t shift);

#endif
