/* The parts of cohort.h that sum a cohort's conceptions, and that take them from the history. */
#include "model/two_sex/cohort.h"

#include "model/two_sex/split_cells.h"
#include "numerics/quadrature.h"

/* The integral of a cohort's c over the steps from one row to another. */
static double conceived(const im_strip *strip, im_cohorts cohort, const double *conceptions,
                        size_t first, size_t end)
{
    const size_t last = strip->model->gestation;
    const double step = strip->grid.step;
    double *values = strip->work;
    double sum = 0.0;
    for (size_t row = 0; row <= last; row++) {
        values[row] = conceptions[row * cohort.stride];
        sum += strip->stiff && row > first && row <= end ? step * values[row] : 0.0;
    }
    for (size_t from = 0, to = 0; !strip->stiff && from < end; from = to + 1) {
        to = im_next_split(strip, cohort.age, from);
        for (size_t row = from > first ? from : first; row < to && row < end; row++) {
            sum += im_cell_integral(values + from, to - from + 1, step, row - from);
        }
        if (to >= first && to < end) {
            sum += im_conceptions_in_step(strip, cohort.age, to, conceptions, cohort.stride).amount;
        }
    }
    return sum;
}

double im_cohort_pregnant(const im_strip *strip, im_cohorts cohort, size_t row,
                          const double *earlier, const double *conceptions)
{
    const size_t last = strip->model->gestation;
    const im_cohorts before = {cohort.age - (ptrdiff_t)last, 1, cohort.stride};
    const double pregnant = conceived(strip, before, earlier, row, last) +
                            (row > 0 ? conceived(strip, cohort, conceptions, 0, row) : 0.0);
    return pregnant < 0.0 ? 0.0 : pregnant;
}

void im_cohorts_history(const im_strip *strip, im_cohorts cohorts, const double *women,
                        const double *surviving, double *conceptions)
{
    const size_t last = strip->model->gestation;
    const ptrdiff_t ages = (ptrdiff_t)strip->grid.ages;
    for (size_t i = 0; i < cohorts.count; i++) {
        const ptrdiff_t first_age = cohorts.age + (ptrdiff_t)i - (ptrdiff_t)last;
        const bool is_counted =
            first_age + (ptrdiff_t)last >= 0 && first_age + (ptrdiff_t)last < ages;
        double alive = 1.0; /* from this row to t = 0 */
        for (size_t row = last + 1; row-- > 0;) {
            const ptrdiff_t age = first_age + (ptrdiff_t)row;
            const bool is_born = is_counted && age >= 0;
            const double later = alive;
            alive *= !is_born ? 0.0 : row < last ? surviving[age] : 1.0;
            conceptions[row * cohorts.stride + i] =
                is_born
                    ? alive * im_strip_rate(strip, row, age) * women[(ptrdiff_t)row * ages + age]
                    : 0.0;
            if (row < last && im_is_split(strip, age)) {
                const im_flow flow =
                    is_born ? im_mating_in_step(strip, first_age, row, women) : (im_flow){0};
                double *kept = conceptions + im_step_row(strip->model, row) * cohorts.stride + i;
                kept[0] = flow.amount * (alive + flow.place * (later - alive));
                kept[cohorts.stride] = flow.place;
            }
        }
    }
}
