/* Condition 4 of Theorem 1 of Skakauskas (1996): the history meets eqs. (7) to (12) at t = 0. If it
 * does not, the solution has jumps that travel along the cohorts. */
#ifndef IM_MODEL_RESTORATION_RECONCILE_H
#define IM_MODEL_RESTORATION_RECONCILE_H

#include "model/restoration/restoration.h"

/* (9a), (9b), (10a), (10b), (11) and (12). (8) holds by definition, and (7) gives the n(0) of (12).
 */
enum { IM_SONS, IM_DAUGHTERS, IM_CONCEPTIONS, IM_DELIVERIES, IM_NO_JUMP, IM_PAST, IM_RECONCILABLE };

/* For each, the largest difference between its two sides, relative to the largest side. */
void im_reconcile(const im_restoration *model, double mismatch[IM_RECONCILABLE]);

#endif
