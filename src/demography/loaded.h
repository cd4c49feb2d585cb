/* Completing a life table of which a file gave only some columns. */
#ifndef IM_DEMOGRAPHY_LOADED_H
#define IM_DEMOGRAPHY_LOADED_H

#include "core/life_table.h"
#include "core/notes.h"

/* `given` has ages and at least one of mx, qx, lx and ex, preferred in that order; its ax is kept.
 * The open group's rate comes from mx, else ex, else qx, else the rates below it. */
im_status im_life_table_from_columns(const im_life_table *given, int sex, im_pool *pool,
                                     im_life_table *table, im_notes *notes, im_error *error);

#endif
