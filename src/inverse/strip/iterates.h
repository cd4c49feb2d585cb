/* The iterates of an inversion, kept as they come. */
#ifndef IM_INVERSE_STRIP_ITERATES_H
#define IM_INVERSE_STRIP_ITERATES_H

#include "core/result.h"
#include "inverse/strip/scheme.h"

/* How an iteration ended. */
typedef enum {
    IM_SETTLED,    /* the change fell below the tolerance */
    IM_UNFINISHED, /* it was still falling when the sweeps ran out */
    IM_STALLED,    /* it had stopped falling */
    IM_DIVERGED    /* it grew, or the model overflowed */
} im_progress;

typedef struct {
    size_t count;            /* of sweeps */
    double *change;          /* by sweep: the largest, relative to max(1, hazard) */
    double *hazards;         /* count + 1 iterates as hazards, mu_0 first */
    size_t accelerated_from; /* the last sweep of the plain scheme; 0 if all were */
} im_iterates;

/* `start` is mu_0 at the nodes. When memory runs out the pool is marked, here and below. */
void im_iterates_init(im_iterates *iterates, const im_scheme *scheme, const double *start,
                      im_pool *pool);

/* The largest difference of the mean hazards over a step, relative to max(1, hazard). */
double im_largest_change(const im_scheme *scheme, const double *before, const double *after);

/* Appends an iterate, and returns its change from the point at which its sweep began. */
double im_iterates_add(im_iterates *iterates, const im_scheme *scheme, const double *before,
                       const double *after, im_pool *pool);

static inline double im_last_change(const im_iterates *iterates)
{
    return iterates->change[iterates->count - 1];
}

/* By how much a sweep shrinks the change; NaN after one sweep. */
double im_iterates_contraction(const im_iterates *iterates);

/* Stores those of one patch, or of the only population. */
void im_iterates_store(const im_iterates *iterates, const im_scheme *scheme, size_t patch,
                       im_record *record);

#endif
