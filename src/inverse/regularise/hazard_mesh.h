/* The integral L of a hazard's spline at fixed ages, for coefficients that change. It leaves out
 * the first coefficient, the level of the births. */
#ifndef IM_INVERSE_REGULARISE_HAZARD_MESH_H
#define IM_INVERSE_REGULARISE_HAZARD_MESH_H

#include "core/pool.h"
#include "inverse/regularise/hazard_spline.h"

typedef struct {
    const im_hazard_spline *spline;
    size_t ages;
    double *cumulative;
    size_t *active; /* by age: the first spline that is not zero there */

    size_t *end;   /* by age: how many quadrature points lie below it */
    size_t *first; /* by point: its first spline */
    double *basis; /* points x (degree + 1) */
    double *weight;
    double *partial; /* ages x (degree + 1): dL/dc for the active splines */
    double *total;   /* by coefficient: dL/dc once it has ended */
} im_hazard_mesh;

/* The ages rise, from 0 or above. */
im_status im_hazard_mesh_init(im_hazard_mesh *mesh, const im_hazard_spline *spline,
                              const double *ages, size_t count, im_pool *pool, im_error *error);

void im_hazard_mesh_evaluate(im_hazard_mesh *mesh, const double *coefficients);

/* Adds `factor` times the derivatives of L(to) - L(from), for two of the mesh's ages by their
 * numbers, to a row that is indexed by coefficient. */
void im_hazard_mesh_add_slopes(const im_hazard_mesh *mesh, size_t from, size_t to, double factor,
                               double *row);

#endif
