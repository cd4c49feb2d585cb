/* A scenario's laws, which a census file carries: taking them from a scenario, and making a
 * scenario of them again. */
#ifndef IM_IO_SCENARIO_LAWS_H
#define IM_IO_SCENARIO_LAWS_H

#include "io/scenario/scenario.h"

/* The laws of a scenario whose model has been read, without the initial state. The census owns
 * them. NULL after an error. */
im_laws *im_scenario_laws(im_scenario *scenario);

/* Opens the laws of the iterate's census as a scenario, which opens no file. A model that is read
 * from it has the iterate's hazards and the census's initial state. `scratch` takes what the
 * readers would put in a census. Close the scenario whatever this returns. */
im_status im_scenario_open_laws(im_scenario *scenario, im_iterate *iterate, im_census *scratch,
                                im_error *error);

/* Whether a census gives the births and each kind of loss that its laws have. One that it lacked
 * would be taken for death. */
bool im_has_whole_series(const im_densities *census);

#endif
