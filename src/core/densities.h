/* A census of densities, and the two-sex model that links it to the past.
 * Numbers in brackets are equations of Busoni & Prati (2009). */
#ifndef IM_CORE_DENSITIES_H
#define IM_CORE_DENSITIES_H

#include "core/laws.h"
#include "core/two_sex.h"

typedef enum { IM_TWO_SEX, IM_PARITY, IM_RESTORATION, IM_PATCHES } im_model_kind;
#define IM_MODEL_KINDS "two-sex|parity|restoration|patches"

static inline const char *im_model_name(im_model_kind kind)
{
    static const char *const NAMES[] = {"two-sex", "parity", "restoration", "patches"};
    return NAMES[kind];
}

typedef struct {
    im_model_kind kind;
    im_grid grid;
    size_t interval;          /* T, in steps */
    double *census[IM_SEXES]; /* psi_m (36) and psi_f (41); at age T, from the older side */
    bool all_females;         /* psi_f counts the pregnant too */
    /* Without a model, one sex may be absent: its census and history are NULL.
     * With a model: (13) and (14), males and nonpregnant females, in gestation + 1 rows from t = -g
     * to 0. Without: one row, all males and all females at t = 0. */
    double *history[IM_SEXES];
    im_two_sex *model;          /* NULL if births and a census of all females replace it */
    double *births[IM_SEXES];   /* rates at the interval + 1 nodes of [0, T]; NULL if unknown */
    double *known[IM_SEXES];    /* a hazard that is given rather than sought; else NULL */
    double age_limit[IM_SEXES]; /* that of a model which the births have replaced, or 0 */

    /* The other kinds have no `model`: they count all females, and give laws, births or both. */
    const im_laws *laws;      /* NULL for none */
    const char *series_fault; /* why the births and losses beside the laws are unusable; or NULL */
    size_t patches; /* if not 0, each array holds this many rows of females, one for each patch */
    /* Losses that are known, so that they are not taken for the mortality sought: by age at the
     * census, the integral of the rate along that cohort since t = 0 or birth. NULL for none. */
    double *crowding[IM_SEXES];
    double *emigration;
    double *excess[IM_SEXES]; /* the deaths that the hazard and those two do not account for */
    bool varying_hazard;      /* the hazard that is sought is known to depend on time as well */
    bool mixed_females;       /* they are in states that die at different rates */
} im_densities;

static inline size_t im_populations(const im_densities *densities)
{
    return densities->patches > 0 ? densities->patches : 1;
}

/* The lines of newborn of a companion model: its patches, or its sexes. */
static inline size_t im_census_lines(const im_densities *densities)
{
    return densities->kind == IM_RESTORATION ? IM_SEXES : im_populations(densities);
}

static inline int im_sex_of_line(const im_densities *densities, size_t line)
{
    return densities->kind == IM_RESTORATION ? (int)line : IM_FEMALE;
}

/* The sum of a cohort's known losses, at a place in the census's array. */
static inline double im_known_loss(const im_densities *densities, int sex, size_t at)
{
    return (densities->crowding[sex] != NULL ? densities->crowding[sex][at] : 0.0) +
           (densities->excess[sex] != NULL ? densities->excess[sex][at] : 0.0) +
           (densities->emigration != NULL ? densities->emigration[at] : 0.0);
}

static inline size_t im_history_rows(const im_densities *densities)
{
    return densities->model != NULL ? densities->model->gestation + 1 : 1;
}

/* The history at t = 0. */
static inline const double *im_initial_density(const im_densities *densities, int sex)
{
    return densities->history[sex] + (im_history_rows(densities) - 1) * densities->grid.ages;
}

/* The node from which nobody of a sex lives, or the number of ages: the pole of (18) and (19). Ages
 * that are empty at both dates show a limit only if some cohort should have reached them. */
size_t im_age_limit(const im_densities *densities, int sex, size_t patch);

/* The same in years, for a census of one population. It may lie between nodes. */
double im_lifespan(const im_densities *densities, int sex);

/* The number of ages up to the last at which a density is not zero. */
size_t im_counted_ages(const double *density, size_t ages);

#endif
