/* Two censuses as demographers have them, and what else is known of the interval between. */
#ifndef IM_CORE_COUNTS_H
#define IM_CORE_COUNTS_H

#include "core/bins.h"
#include "core/sex.h"

enum { IM_FIRST, IM_SECOND, IM_DATES };

/* A sex is present when both of its censuses have bins. Amounts are persons. */
typedef struct {
    const char *region;                     /* NULL if unnamed */
    double date[IM_DATES];                  /* decimal years */
    im_bins population[IM_DATES][IM_SEXES]; /* by age, without gaps; may start above 0 */
    im_bins births[IM_SEXES];               /* by period in decimal years; may leave gaps */
    im_bins migration[IM_SEXES];            /* net, by age at the move, over the whole interval */
    im_bins deaths[IM_SEXES];               /* by age at death, over the whole interval */
    double resolution;                      /* what the counts were rounded to; 0 if unknown */
    bool territory_changed;                 /* the source marks a change between the dates */
} im_counts;

/* Successive intervals: each one's second census is the next one's first. All have the same sexes.
 */
typedef struct {
    size_t intervals;
    const im_counts *interval;
} im_count_series;

static inline bool im_counts_have(const im_counts *counts, int sex)
{
    return counts->population[IM_FIRST][sex].count > 0 &&
           counts->population[IM_SECOND][sex].count > 0;
}

static inline double im_counts_interval(const im_counts *counts)
{
    return counts->date[IM_SECOND] - counts->date[IM_FIRST];
}

#endif
