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

static void set_interval(double value, const double *slope, const im_table_slopes *slopes,
                         double *lower, double *upper)
{
    const double centre = value + slope[slopes->size];
    const double margin = IM_NORMAL_95 * deviation_of(slope, slopes->covariance, slopes->size);
    const double factor = centre > 0.0 ? exp(margin / centre) : INFINITY;
    const double above =
        factor > WIDEST_FACTOR ? fmax(WIDEST_FACTOR * centre, centre + margin) : centre * factor;
    *lower = centre / factor > value ? value : centre / factor;
    *upper = above < value ? value : above;
}

/* A rise in a year's hazard costs time in that year, and all that follows it:
 *
 *     de(x) = p de(x + 1) - p e(x + 1) d rise - d lost.
 *
 * The rate is the share who die over the time lived. In the open group, it is 1 / e. */
im_status im_life_table_add_intervals(im_life_table *table, const im_table_slopes *slopes,
                                      im_pool *pool, im_error *error)
{
    const size_t columns = slopes->size + 1;
    double **column = table->column;
    double *of_mx = im_pool_doubles(pool, columns);
    double *of_ex = im_pool_doubles(pool, columns);
    for (im_column c = IM_MX_LOWER; c <= IM_EX_UPPER; c++) {
        column[c] = im_pool_filled(pool, table->rows, NAN);
    }
    if (pool->failed) {
        return im_fail_memory(error);
    }
    const double *ex = column[IM_EX];
    const double *mx = column[IM_MX];
    for (size_t row = table->rows; row-- > 0 && !isnan(ex[row]);) {
        const bool is_open = row + 1 == table->rows;
        const double survival = is_open ? 0.0 : 1.0 - column[IM_QX][row];
        const double later = is_open ? 0.0 : survival * ex[row + 1];
        const double usual_loss = is_open ? ex[row] * ex[row] : survival / 2.0;
        for (size_t k = 0, at = row * columns; k < columns; k++, at++) {
            const double rise = slopes->rise[at];
            const double lost = slopes->lost != NULL ? slopes->lost[at] : usual_loss * rise;
            of_ex[k] = survival * of_ex[k] - later * rise - lost;
            of_mx[k] = slopes->lost != NULL ? (survival * rise + mx[row] * lost) / (ex[row] - later)
                                            : rise;
        }
        set_interval(mx[row], of_mx, slopes, &column[IM_MX_LOWER][row], &column[IM_MX_UPPER][row]);
        set_interval(ex[row], of_ex, slopes, &column[IM_EX_LOWER][row], &column[IM_EX_UPPER][row]);
    }
    return IM_OK;
}
