/* One integral of ages.h: the pieces into which it is cut, and the rule for a cell with a break. */
#ifndef IM_MODEL_TWO_SEX_PIECES_H
#define IM_MODEL_TWO_SEX_PIECES_H

#include "model/two_sex/breaks.h"

typedef struct {
    im_grid grid;
    im_run run;                  /* the ages of the coefficient */
    double end;                  /* the upper limit, in steps */
    const double *density;       /* at every age */
    ptrdiff_t now;               /* the node a = t; -1 in the history */
    double younger;              /* the density just below it */
    im_cell_breaks jumps, bends; /* of the density */
    const double *gaps; /* how far it rises at the first `known` jumps; NaN if that is unknown */
    size_t known;
    im_cell_breaks coefficient; /* its jumps */
    size_t count;               /* of cuts */
    ptrdiff_t *cuts;            /* the nodes at which pieces end */
} im_pieces;

void im_pieces_cut(im_pieces *pieces, ptrdiff_t node);

/* Adds breaks, moved by some steps, to one of the three lists. The cell of each becomes a piece,
 * but a bend at a node is a mere cut. */
void im_pieces_add(im_pieces *pieces, im_cell_breaks *list, im_cell_breaks added, ptrdiff_t shift);

/* A weight for each age of the run. */
void im_pieces_weigh(im_pieces *pieces, double *weights);

#endif
