#include "model/two_sex/cohort.h"

#include "model/transport.h"
#include "numerics/quadrature.h"

#include <math.h>

/* Above this A h, a polynomial no longer follows the integrating factor from node to node. */
static const double FASTEST_RESOLVED = 1.0;
/* And this much in a whole strip would overflow the factor. */
static const double LARGEST_EXPONENT = 300.0;
enum { WORK_ARRAYS = 4 };

double *im_cohort_workspace(const im_two_sex *model, im_pool *pool)
{
    return im_pool_doubles(pool, WORK_ARRAYS * (model->gestation + 1));
}

bool im_cohort_is_stiff(const im_strip *strip)
{
    const size_t gestation = strip->model->gestation;
    const double fastest =
        fmin(FASTEST_RESOLVED, LARGEST_EXPONENT / (double)gestation) / strip->grid.step;
    bool stiff = false;
    for (size_t i = 0; i < (gestation + 1) * strip->model->mothers.count; i++) {
        stiff |= strip->rate[i] > fastest;
    }
    return stiff;
}

/* The rows in which a cohort is of a mother's age. k may jump at the ends of those ages, so every
 * integral keeps to these rows. */
static im_run mating_rows(const im_two_sex *model, ptrdiff_t age)
{
    const ptrdiff_t rows = (ptrdiff_t)model->gestation + 1;
    const ptrdiff_t enters = (ptrdiff_t)model->mothers.first - age;
    const ptrdiff_t leaves = enters + (ptrdiff_t)model->mothers.count;
    const ptrdiff_t first = enters > 0 ? enters : 0;
    const ptrdiff_t end = leaves < rows ? leaves : rows;
    return first < end ? (im_run){(size_t)first, (size_t)(end - first)} : (im_run){0, 0};
}

static im_run delivery_rows(const im_two_sex *model, ptrdiff_t age)
{
    return mating_rows(model, age - (ptrdiff_t)model->gestation);
}

bool im_cohort_is_fertile(const im_two_sex *model, ptrdiff_t age)
{
    return mating_rows(model, age).count > 0 || delivery_rows(model, age).count > 0;
}

/* Follows a cohort's diagonal through a table of rows x mothers, with zeros outside it. */
static void along_cohort(const im_two_sex *model, const double *table, ptrdiff_t age,
                         double *values)
{
    const im_run rows = mating_rows(model, age);
    for (size_t row = 0; row <= model->gestation; row++) {
        const size_t mother = (size_t)(age + (ptrdiff_t)row) - model->mothers.first;
        const bool inside = row >= rows.first && row < rows.first + rows.count;
        values[row] = inside ? table[row * model->mothers.count + mother] : 0.0;
    }
}

/* The integral from row 0 to each row, of values that are zero outside `rows`. */
static void accumulate(const im_strip *strip, im_run rows, const double *values, double *integral)
{
    const size_t end = rows.first + rows.count;
    for (size_t row = 0; row < rows.first; row++) {
        integral[row] = 0.0;
    }
    im_cumulative_integral(values + rows.first, rows.count, strip->grid.step,
                           integral + rows.first);
    for (size_t row = end; row <= strip->model->gestation; row++) {
        integral[row] = rows.count > 0 ? integral[end - 1] : 0.0;
    }
}

/* Eq. (33):  n(t) = (n(0) + integral of e^I(s) c(s - g) ds) / e^I(t),  I the integral of A. */
static void by_integrating_factor(const im_strip *strip, ptrdiff_t age, double start,
                                  const double *rate, const double *earlier, double *nonpregnant)
{
    const size_t rows = strip->model->gestation + 1;
    double *factor = strip->work + rows;
    double *integrand = factor + rows;
    double *returned = integrand + rows;
    accumulate(strip, mating_rows(strip->model, age), rate, factor);
    for (size_t row = 0; row < rows; row++) {
        factor[row] = exp(factor[row]);
        integrand[row] = factor[row] * earlier[row];
    }
    accumulate(strip, delivery_rows(strip->model, age), integrand, returned);
    for (size_t row = 0; row < rows; row++) {
        const double value = (start + returned[row]) / factor[row];
        nonpregnant[row] = value < 0.0 ? 0.0 : value;
    }
}

/* Backward Euler keeps n positive and N + H constant, however fast the mating. */
static void by_backward_euler(const im_strip *strip, double start, const double *rate,
                              const double *earlier, double *nonpregnant)
{
    const double step = strip->grid.step;
    nonpregnant[0] = start;
    for (size_t row = 1; row <= strip->model->gestation; row++) {
        nonpregnant[row] = (nonpregnant[row - 1] + step * earlier[row]) / (1.0 + step * rate[row]);
    }
}

void im_cohort_advance(const im_strip *strip, ptrdiff_t age, double start, const double *earlier,
                       double *nonpregnant, double *conceptions)
{
    double *rate = strip->work;
    along_cohort(strip->model, strip->rate, age, rate);
    if (strip->stiff) {
        by_backward_euler(strip, start, rate, earlier, nonpregnant);
    } else {
        by_integrating_factor(strip, age, start, rate, earlier, nonpregnant);
    }
    for (size_t row = 0; row <= strip->model->gestation; row++) {
        conceptions[row] = rate[row] * nonpregnant[row];
    }
}

double im_cohort_pregnant(const im_strip *strip, ptrdiff_t age, size_t row, const double *earlier,
                          const double *conceptions)
{
    const size_t last = strip->model->gestation;
    double pregnant = 0.0;
    if (strip->stiff) {
        for (size_t i = 1; i <= last; i++) {
            pregnant += strip->grid.step * (i > row ? earlier[i] : conceptions[i]);
        }
        return pregnant;
    }
    double *integral = strip->work;
    accumulate(strip, delivery_rows(strip->model, age), earlier, integral);
    pregnant = integral[last] - integral[row];
    if (row > 0) {
        accumulate(strip, mating_rows(strip->model, age), conceptions, integral);
        pregnant += integral[row];
    }
    return pregnant < 0.0 ? 0.0 : pregnant;
}

void im_cohort_history(const im_strip *strip, size_t age, const double *unscaled,
                       const double *cumulative, double *conceptions)
{
    const size_t gestation = strip->model->gestation;
    along_cohort(strip->model, unscaled, (ptrdiff_t)age - (ptrdiff_t)gestation, conceptions);
    for (size_t row = 0; row <= gestation; row++) {
        if (conceptions[row] != 0.0) {
            conceptions[row] *= im_survival(strip->grid, cumulative, age + row - gestation, age);
        }
    }
}
