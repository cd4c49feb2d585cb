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
    im_texts sources;                   /* every file read; the first names the census */
    im_notes notes;
};

/* Returns NULL when memory runs out. */
im_census *im_census_create(void);

/* What to call the census in a message. */
const char *im_census_name(const im_census *census);

#endif
