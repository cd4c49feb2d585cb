/* The eigenvalue of largest modulus of a linear map that is known only by its action: Arnoldi's
 * (1951) method, on a power of the map. The power spreads the eigenvalues of a time step, which
 * all lie near the unit circle, and so keeps the basis small. */
#ifndef IM_NUMERICS_ARNOLDI_H
#define IM_NUMERICS_ARNOLDI_H

#include "core/error.h"

#include <stdint.h>

typedef struct {
    size_t size;
    /* Applies the map `steps` times: once, or `stride` times. */
    im_status (*apply)(void *data, size_t steps, const double *vector, double *image,
                       im_error *error);
    void *data;
    size_t stride;
    size_t most_vectors;
    const double *ignored; /* an eigenvector whose eigenvalue is passed over; may be NULL */
} im_step_map;

/* The eigenvalue's logarithm. */
typedef struct {
    double rate;      /* -infinity if the map annihilates the start */
    double frequency; /* from 0 to pi */
    double error;     /* an estimate, for either */
    bool converged;
} im_mode;

/* Numbers in (0, 1) without a pattern that a mode could share: Weyl's sequence of the squares. */
static inline double im_scatter(size_t index)
{
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    const uint64_t place = (uint64_t)index + 1;
    return (double)(place * place * golden >> 11U) / 0x1p53;
}

/* `start` should have a share of every mode. */
im_status im_leading_mode(const im_step_map *map, const double *start, im_mode *mode,
                          im_error *error);

#endif
