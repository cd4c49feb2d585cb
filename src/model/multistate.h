/* One step of a cohort whose members move between states, at rates that may depend on the time
 * since their last move. The parities and the patches are both of this kind.
 *
 * Half the step's deaths come before the moves and half after (Strang's splitting). The moves keep
 * everyone, exactly. Who has moved may move once more in the same step, which second order needs.
 */
#ifndef IM_MODEL_MULTISTATE_H
#define IM_MODEL_MULTISTATE_H

#include "model/renewal.h"

typedef struct {
    size_t to; /* a state that keeps durations */
    const im_rate *rate;
} im_move;

/* What befalls the people in one state. Any pointer may be NULL. The hazard is the sum of three. */
typedef struct {
    const double *cumulative; /* L of model/transport.h */
    const im_rate *crowding;  /* does not depend on the duration */
    const im_rate *mortality;
    const im_rate *fertility; /* the children are of the line that bears the state's group number */
    size_t move_count;
    im_move *moves;
} im_fate;

typedef struct {
    im_renewal *run;
    im_fate *fates;                           /* by state */
    double *row, *leaving, *arrivals, *again; /* workspace */
} im_multistate;

/* Makes this the model of a run whose states are counted, and allocates their fates. A state that
 * keeps durations has one cell for each cell of age. */
void im_multistate_init(im_multistate *model, im_renewal *run, im_pool *pool);

#endif
