/* Whether the equilibria of a companion model attract their neighbours. */
#ifndef IM_MODEL_STEADY_STABILITY_H
#define IM_MODEL_STEADY_STABILITY_H

#include "model/steady/steady.h"
#include "numerics/arnoldi.h"

/* About the number of values that finding the leading mode updates in each life span. */
double im_stability_work(const im_renewal *run);

/* The disturbance that grows fastest, or dies slowest. The run must be at the state given, which is
 * that of the rates of `time`, and is of no use afterwards. */
im_status im_stability_find(im_renewal *run, double time, const im_steady *state, im_mode *mode,
                            im_error *error);

/* Whether its waves are long enough for the grid. If not, they are the scheme's own. */
bool im_mode_is_resolved(const im_mode *mode);

/* Of a mode that was found on that grid. `step_error` is that of its rate, per year; or NaN. */
void im_stability_report(const im_mode *mode, im_grid grid, double step_error, im_result *result);

/* Of the empty state, given what im_steady_when_rare found. */
void im_stability_report_empty(const im_steady *rare, im_grid grid, im_result *result);

#endif
