#include "model/parity/indices.h"

#include <math.h>

/* The numerator of (12) and (13): births of order n + 1 to the women of a cohort. The rate at a
 * node of age is the mean of the cells beside it. */
static double births_of_order(const im_parity *model, size_t n, size_t age, const double *cohort)
{
    const im_renewal *run = &model->run;
    const im_rate *rate = model->order[n].natural;
    const size_t below = age > 0 ? age - 1 : 0;
    const size_t above = age + 1 < run->grid.ages ? age : below;
    const double *women = cohort + run->states[n].first;
    double births = 0.0;
    for (size_t cell = 0; cell < (n > 0 ? age : 1); cell++) {
        births +=
            women[cell] * (im_rate_at(rate, below, cell, 0) + im_rate_at(rate, above, cell, 0));
    }
    return births / 2.0;
}

void im_parity_record_indices(im_parity *model, im_record *record, im_notes *notes)
{
    im_renewal *run = &model->run;
    const size_t ages = run->grid.ages;
    const size_t orders = model->orders;
    double *ratio = im_pool_doubles(&record->pool, (orders + 1) * ages); /* lambda_n (20) */
    double *by_order = im_pool_doubles(&record->pool, orders * ages);    /* beta_n (12) */
    double *progression = im_pool_doubles(&record->pool, orders * ages); /* f_n (13) */
    double *fertility = im_pool_doubles(&record->pool, ages);            /* f (14) */
    double total_fertility = 0.0;                                        /* beta (15) */
    im_renewal_prepare(run, im_grid_age(run->grid, run->interval), run->population);
    for (size_t age = 0; !record->pool.failed && age < ages; age++) {
        const double *cohort = im_renewal_cohort(run, age, IM_OLDER_SIDE);
        const double women = im_renewal_people(run, cohort, (im_run){0, orders + 1});
        for (size_t n = 0; n <= orders; n++) {
            const double at_parity = im_renewal_people(run, cohort, (im_run){n, 1});
            ratio[n * ages + age] = women > 0.0 ? at_parity / women : NAN;
            if (n < orders) {
                const double births = births_of_order(model, n, age, cohort);
                by_order[n * ages + age] = women > 0.0 ? births / women : 0.0;
                progression[n * ages + age] = at_parity > 0.0 ? births / at_parity : NAN;
                fertility[age] += by_order[n * ages + age];
            }
        }
        total_fertility += fertility[age] * run->grid.step * (age % (ages - 1) == 0 ? 0.5 : 1.0);
    }
    im_record_axis(record, 0.0, 1.0, orders + 1, "1", "state/indices/parity");
    im_record_axis(record, 1.0, 1.0, orders, "1", "state/indices/order");
    const im_layout rates = im_matrix(orders, "state/indices/order", ages, "state/age", "1/year");
    im_record_array(record, ratio,
                    im_matrix(orders + 1, "state/indices/parity", ages, "state/age", "1"),
                    "state/indices/parity_ratio");
    im_record_array(record, by_order, rates, "state/indices/fertility_by_order");
    im_record_array(record, progression, rates, "state/indices/progression");
    im_record_array(record, fertility, im_vector(ages, "state/age", "1/year"),
                    "state/indices/fertility");
    im_record_number(record, total_fertility, "1", "state/indices/total_fertility");
    im_notes_add(notes, IM_REMARK, "total fertility (15): %.6g children", total_fertility);
}
