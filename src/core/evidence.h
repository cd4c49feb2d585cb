/* Outside estimates, such as a survey's 5q0, as the user gave them. */
#ifndef IM_CORE_EVIDENCE_H
#define IM_CORE_EVIDENCE_H

#include "core/sex.h"

#include <stddef.h>

enum { IM_MOST_ESTIMATES = 50000 }; /* of one census */

typedef struct {
    const char *place;   /* for messages: "evidence.csv:12" */
    const char *measure; /* in lower case, without spaces: "5q0", "e60", "net_migration" */
    int sex;             /* IM_MALE, IM_FEMALE or IM_BOTH_SEXES */
    double from, to;     /* decimal years; equal for an instant */
    double value;
    double lower, upper; /* a 95% interval; both NaN if none was given */
} im_outside_estimate;

typedef struct {
    size_t count;
    im_outside_estimate *row;
} im_evidence;

#endif
