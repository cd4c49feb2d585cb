/* The [data] of a scenario: a real life table and real fertility rates, read as published.
 * They become the functions life_table_male(a), life_table_female(b) and fertility(b). */
#ifndef IM_IO_SCENARIO_PUBLISHED_H
#define IM_IO_SCENARIO_PUBLISHED_H

#include "io/scenario/scenario.h"

void im_published_read(im_scenario *scenario);

#endif
