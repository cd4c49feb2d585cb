/* Sharing each source among its cells.
 *
 * A count is the integral over its group of (size of the cohort at birth) x (survival). The log of
 * the size is interpolated between the sources by kriging, which also says how wrong it may be. */
#ifndef IM_INVERSE_FIT_GRADUATION_H
#define IM_INVERSE_FIT_GRADUATION_H

#include "inverse/fit/cells.h"

typedef struct {
    const im_grouping *grouping;
    const im_cells *cells;
    im_dense kernel;     /* the covariance of log sizes between cells, at scale 1 */
    im_dense average;    /* by source and cell: takes a source's mean */
    im_dense kriging;    /* by source and cell: what a source's mean adds to a cell */
    im_dense stationary; /* by source and cell: the shares if all its cohorts were born equal */
    double *scratch;     /* by source */
    double *log_size;    /* by cell, as last interpolated */
} im_graduation;

im_status im_graduation_init(im_graduation *graduation, im_pool *pool, const im_grouping *grouping,
                             const im_cells *cells, im_error *error);

/* Fills `persons`, by sex and cell, so that the cells of each source add up to its count. */
void im_graduate(const im_graduation *graduation, const double *hazard, im_dense persons);

/* Takes the derivative of some quantity of one sex with respect to the log of each cell's persons,
 * and makes it the derivative with respect to the log sizes that the sources leave unknown. */
void im_graduation_leave_unknown(const im_graduation *graduation, im_dense persons, int sex,
                                 double *derivative);

/* Takes the same derivative, and makes it the derivative with respect to the log of each cell's
 * survival to the first census, for the hazard last graduated. */
void im_graduation_follow_survival(const im_graduation *graduation, im_dense persons, int sex,
                                   double *derivative);

#endif
