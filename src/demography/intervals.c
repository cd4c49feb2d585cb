#include "demography/intervals.h"

#include "numerics/normal.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

/* Wider than a factor of this, the linearisation behind a log-symmetric interval has failed: the
 * data allow a rate near zero, but still bound it from above. */
static const double WIDEST_FACTOR = 10.0;

static double deviation_of(const double *slope, const double *covariance, size_t size)
{
    double variance = 0.0;
    for (size_t k = 0; k < size; k++) {
        variance += slope[k] != 0.0
                        ? slope[k] * cblas_ddot((int)size, covariance + k * size, 1, slope, 1)
                        : 0.0;
    }
    return sqrt(variance < 0.0 ? 0.0 : variance);
}

/* The interval about value + shift, stretched if need be to hold the value. */
static void set_interval(double value, double shift, double deviation, double *lower, double *upper)
{
    const double centre = value + shift;
    const double margin = IM_NORMAL_95 * deviation;
    const double factor = centre > 0.0 ? exp(margin / centre) : INFINITY;
    const double above =
        factor > WIDEST_FACTOR ? fmax(WIDEST_FACTOR * centre, centre + margin) : centre * factor;
    *lower = centre / factor > value ? value : centre / factor;
    *upper = above < value ? value : above;
}

/* Deaths are at mid-year on average, so a rise in a year's hazard costs those who would have
 * survived it half a year and all that follows:  de(x) = p de(x + 1) - p (1/2 + e(x + 1)) dm. */
im_status im_life_table_add_intervals(im_life_table *table, const double *shifts,
                                      const double *slopes, const double *covariance, size_t size,
                                      im_pool *pool, im_error *error)
{
    double **column = table->column;
    double *ex_slope = im_pool_doubles(pool, size);
    for (im_column c = IM_MX_LOWER; c <= IM_EX_UPPER; c++) {
        column[c] = im_pool_filled(pool, table->rows, NAN);
    }
    if (pool->failed) {
        return im_fail_memory(error);
    }
    double ex_shift = 0.0;
    const double *ex = column[IM_EX];
    for (size_t row = table->rows; row-- > 0 && !isnan(ex[row]);) {
        const double *mx_slope = slopes + row * size;
        const double survival = 1.0 - column[IM_QX][row];
        const double cost =
            row + 1 < table->rows ? survival * (0.5 + ex[row + 1]) : ex[row] * ex[row];
        for (size_t k = 0; k < size; k++) {
            ex_slope[k] = survival * ex_slope[k] - cost * mx_slope[k];
        }
        const double mx_shift = shifts != NULL ? shifts[row] : 0.0;
        ex_shift = survival * ex_shift - cost * mx_shift;
        set_interval(column[IM_MX][row], mx_shift, deviation_of(mx_slope, covariance, size),
                     &column[IM_MX_LOWER][row], &column[IM_MX_UPPER][row]);
        set_interval(ex[row], ex_shift, deviation_of(ex_slope, covariance, size),
                     &column[IM_EX_LOWER][row], &column[IM_EX_UPPER][row]);
    }
    return IM_OK;
}
