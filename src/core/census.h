/* The inside of im_census. */
#ifndef IM_CORE_CENSUS_H
#define IM_CORE_CENSUS_H

#include "core/counts.h"
#include "core/densities.h"
#include "core/evidence.h"
#include "core/life_table.h"
#include "core/record.h"

#include <invmort/census.h>

typedef enum { IM_DENSITIES, IM_COUNTS } im_census_kind;

/* What only a synthetic census knows. No estimator is handed this. */
typedef struct {
    im_grid grid;
    double *hazard[IM_SEXES]; /* NULL if unknown; one row for each patch */
    double *pregnant;         /* H (4) at the census; NULL if unknown */
} im_truth;

struct im_census {
    im_pool pool; /* owns every array below */
    im_census_kind kind;
    im_densities densities; /* one of these two, by kind */
    im_counts counts;       /* of a series, its first interval */
    im_count_series series; /* empty unless a series was asked for */
    im_evidence evidence;
    im_truth truth;
    im_record state; /* what else a companion model says of its run; written, never read back */
    im_life_table comparison[IM_SEXES]; /* to set beside the estimate, with the columns given */
    im_life_table (*series_comparison)[IM_SEXES]; /* in its place, by interval; or NULL */
    im_texts sources;                             /* every file read; the first names the census */
    im_notes notes;
};

/* Returns NULL when memory runs out. */
im_census *im_census_create(void);

/* The intervals of a census of counts: those of its series, or else its one pair. */
im_count_series im_census_intervals(const im_census *census);

/* The same intervals, for the caller to change and give to im_census_set_intervals. NULL when
 * memory runs out. */
im_counts *im_census_copy_intervals(im_census *census);
void im_census_set_intervals(im_census *census, const im_counts *intervals);

/* What to call the census in a message. */
const char *im_census_name(const im_census *census);

#endif
