#include "inverse/regularise/cohorts.h"

#include <math.h>
#include <string.h>

/* A cohort of some width is averaged over by Boole's rule. */
enum { MOST_SAMPLES = 5 };
static const double BOOLE[MOST_SAMPLES] = {7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90};

static double sample_age(const im_cohorts *cohorts, size_t term, bool at_entry)
{
    const im_increments *increments = cohorts->increments;
    const double offset =
        increments->width * (double)(term % cohorts->samples) / (MOST_SAMPLES - 1);
    const double age = increments->item[term / cohorts->samples].age + offset;
    return at_entry ? fmax(0.0, age - increments->interval) : age;
}

static double share_of(const im_cohorts *cohorts, size_t sample)
{
    return cohorts->samples == 1 ? 1.0 : BOOLE[sample];
}

static bool takes_level(const im_cohorts *cohorts, size_t increment)
{
    return cohorts->increments->free_birth_level &&
           im_born_in_interval(cohorts->increments, increment);
}

/* Merges the ages of entry and of exit, which both rise, and returns how many differ. */
static size_t merge_ages(const im_cohorts *cohorts, size_t terms, double rounding, double *ages)
{
    size_t count = 0;
    for (size_t entered = 0, left = 0; left < terms;) {
        const double entry = entered < terms ? sample_age(cohorts, entered, true) : INFINITY;
        const double exit = sample_age(cohorts, left, false);
        if (count == 0 || fmin(entry, exit) > ages[count - 1] + rounding) {
            ages[count++] = fmin(entry, exit);
        }
        *(entry <= exit ? &cohorts->entry[entered++] : &cohorts->exit[left++]) = count - 1;
    }
    return count;
}

/* The coefficients on which an increment depends: how many, and from which. */
static size_t extent(const im_cohorts *cohorts, size_t increment, size_t *first)
{
    const im_hazard_mesh *mesh = &cohorts->mesh;
    const size_t term = increment * cohorts->samples;
    *first = takes_level(cohorts, increment) ? 0 : mesh->active[cohorts->entry[term]];
    return mesh->active[cohorts->exit[term + cohorts->samples - 1]] + mesh->spline->kind.degree +
           1 - *first;
}

im_status im_cohorts_init(im_cohorts *cohorts, const im_increments *increments,
                          const im_hazard_spline *spline, im_pool *pool, im_error *error)
{
    const size_t samples = increments->width > 0.0 ? MOST_SAMPLES : 1;
    const size_t terms = increments->count * samples;
    double *ages = im_pool_doubles(pool, 2 * terms);
    *cohorts = (im_cohorts){.increments = increments,
                            .samples = samples,
                            .entry = im_pool_alloc(pool, terms, sizeof(size_t)),
                            .exit = im_pool_alloc(pool, terms, sizeof(size_t)),
                            .reach = im_pool_alloc(pool, spline->size, sizeof(size_t)),
                            .residual = im_pool_doubles(pool, increments->count),
                            .row = im_pool_doubles(pool, spline->size)};
    if (pool->failed) {
        return im_fail_memory(error);
    }
    const size_t count = merge_ages(cohorts, terms, spline->rounding, ages);
    const im_status status = im_hazard_mesh_init(&cohorts->mesh, spline, ages, count, pool, error);
    for (size_t k = 0; k < spline->size; k++) {
        cohorts->reach[k] = k > spline->kind.degree ? k - spline->kind.degree : 0;
    }
    for (size_t i = 0; status == IM_OK && i < increments->count; i++) {
        size_t first = 0;
        const size_t span = extent(cohorts, i, &first);
        size_t *of_last = &cohorts->reach[first + span - 1];
        *of_last = first < *of_last ? first : *of_last;
    }
    return status;
}

size_t im_cohorts_slopes(const im_cohorts *cohorts, size_t increment, size_t *first)
{
    const size_t count = extent(cohorts, increment, first);
    memset(cohorts->row + *first, 0, count * sizeof(double));
    cohorts->row[0] = takes_level(cohorts, increment) ? 1.0 : 0.0;
    for (size_t s = 0, term = increment * cohorts->samples; s < cohorts->samples; s++, term++) {
        im_hazard_mesh_add_slopes(&cohorts->mesh, cohorts->entry[term], cohorts->exit[term],
                                  share_of(cohorts, s), cohorts->row);
    }
    return count;
}

double im_cohorts_evaluate(void *context, const double *coefficients, const im_envelope *normal,
                           double *gradient)
{
    im_cohorts *cohorts = context;
    const double *cumulative = cohorts->mesh.cumulative;
    im_hazard_mesh_evaluate(&cohorts->mesh, coefficients);
    double misfit = 0.0;
    for (size_t i = 0; i < cohorts->increments->count; i++) {
        double fitted = takes_level(cohorts, i) ? coefficients[0] : 0.0;
        for (size_t s = 0, term = i * cohorts->samples; s < cohorts->samples; s++, term++) {
            fitted += share_of(cohorts, s) *
                      (cumulative[cohorts->exit[term]] - cumulative[cohorts->entry[term]]);
        }
        const double precision = 1.0 / cohorts->increments->item[i].variance;
        const double residual = cohorts->increments->item[i].value - fitted;
        cohorts->residual[i] = residual;
        misfit += precision * residual * residual;
        if (normal != NULL) {
            size_t first = 0;
            const size_t count = im_cohorts_slopes(cohorts, i, &first);
            im_envelope_add_square(normal, precision, cohorts->row + first, first, count);
            for (size_t k = first; k < first + count; k++) {
                gradient[k] += precision * residual * cohorts->row[k];
            }
        }
    }
    return misfit;
}
