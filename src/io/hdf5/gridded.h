/* Checked reading of what lies on an even grid of ages and times. */
#ifndef IM_IO_HDF5_GRIDDED_H
#define IM_IO_HDF5_GRIDDED_H

#include "core/grid.h"
#include "core/sex.h"
#include "io/hdf5/reader.h"

static inline im_layout im_row_of(size_t length)
{
    return im_vector(length, NULL, NULL);
}

static inline im_layout im_table_of(size_t rows, size_t columns)
{
    return im_matrix(rows, NULL, columns, NULL, NULL);
}

/* The path that ends in a sex's name. */
const char *im_h5_of_sex(im_h5_reader *reader, const char *stem, int sex);

/* Values that are finite and not negative. */
double *im_amounts_read(im_h5_reader *reader, const char *name, im_layout layout);

/* The same for densities of people, which may be NaN if the reader skips missing values. */
double *im_enumeration_read(im_h5_reader *reader, const char *name, im_layout layout);

/* A hazard, which may be infinite from its age limit on. */
double *im_hazard_read(im_h5_reader *reader, const char *name, im_grid grid);

/* Ages that rise evenly from 0. */
im_grid im_grid_read(im_h5_reader *reader, const char *name);

/* A span of time, as a whole number of steps. */
size_t im_steps_read(im_h5_reader *reader, const char *name, im_grid grid);

void im_require_even(im_h5_reader *reader, const char *name, const double *points, size_t count,
                     double first, double step);

#endif
