/* The coefficients of the two-sex model. Numbers in brackets are equations of Busoni & Prati
 * (2009).
 */
#ifndef IM_CORE_TWO_SEX_H
#define IM_CORE_TWO_SEX_H

#include "core/grid.h"
#include "core/sex.h"

typedef enum {
    IM_BILINEAR, /* (3) */
    IM_HARMONIC  /* Busoni & Palczewski (2000), eq. (1.2) */
} im_mating_law;

/* Offspring of one sex per conception. */
typedef struct {
    double constant;
    double *by_ages; /* fathers x mothers; if NULL, the constant holds */
} im_offspring;

/* Every coefficient of the model but the mortality after birth. */
typedef struct {
    im_mating_law law;
    size_t gestation; /* g, in steps */
    im_run fathers, mothers;
    double *k; /* the mating factor, fathers x mothers; zero outside them */
    im_offspring beta[IM_SEXES];
    double *fetal[IM_SEXES]; /* mortality at the gestation + 1 nodes of [-g, 0] */
} im_two_sex;

#endif
