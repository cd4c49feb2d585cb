#include "inverse/strip/unsmoothed.h"

#include "inverse/regularise/band.h"
#include "inverse/strip/strips.h"
#include "numerics/difference.h"
#include "numerics/discontinuity.h"
#include "numerics/normal.h"

#include <math.h>

/* A break must change the hazard by this share, at once or within a hundredth of the lifespan. */
static const double LEAST_BREAK = 1e-4;

/* Lays increments out by age, with the variances base + scale v. */
static void scatter(const im_increments *increments, double base, double scale, double *value,
                    double *variance)
{
    for (size_t i = 0; i < increments->count; i++) {
        const size_t node = im_first_node_from(increments->item[i].age, increments->spacing);
        value[node] = increments->item[i].value;
        variance[node] = base + scale * increments->item[i].variance;
    }
}

/* The variance of L adds up over the strips, just as L does. */
static void accumulate(const im_unsmoothed *raw, const im_estimate *estimate, double noise)
{
    const size_t ages = raw->grid.ages;
    double *value = raw->work;
    double *variance = raw->work + ages;
    for (size_t i = 0; i < ages; i++) {
        value[i] = NAN;
        variance[i] = 0.0;
    }
    scatter(&estimate->increments, 0.0, noise * noise, value, variance);
    scatter(&raw->bridged, noise * noise, 1.0, value, variance);
    const double level = isnan(value[0]) ? 0.0 : value[0];
    for (size_t i = 0; i < ages && i < raw->strip; i++) {
        value[i] -= level;
    }
    value[0] = 0.0;
    im_accumulate_strips(value, ages, raw->strip, raw->curves.cumulative);
    im_accumulate_strips(variance, ages, raw->strip, raw->variance);
}

/* An error in one increment comes back in L in every later strip, and a break in the hazard does
 * not. */
static bool is_of_hazard(const im_unsmoothed *raw, const im_samples *samples,
                         im_discontinuity found)
{
    const double span = 0.01 * (double)raw->grid.ages;
    const double rise = fabs(samples->value[found.node] - samples->value[found.node - 1]);
    return fabs(found.step) + span * fabs(found.kink) > LEAST_BREAK * rise &&
           !im_discontinuity_recurs(samples, found, (ptrdiff_t)raw->strip) &&
           !im_discontinuity_recurs(samples, found, -(ptrdiff_t)raw->strip);
}

static void find_breaks(const im_unsmoothed *raw, im_estimate *estimate)
{
    const double step = raw->grid.step;
    const im_samples samples = {raw->curves.cumulative, raw->variance, raw->grid.ages};
    im_discontinuity found = {0};
    while (im_next_discontinuity(&samples, found.node + 2, &found)) {
        if (is_of_hazard(raw, &samples, found)) {
            im_hazard_break added = im_hazard_break_at(found.place * step);
            added.from -= found.place == (double)found.node ? step / 2.0 : 0.0;
            im_hazard_breaks_add(&estimate->breaks, &estimate->increments, added);
        }
    }
    if (im_starts_with_discontinuity(&samples, &found) && is_of_hazard(raw, &samples, found)) {
        const double age = found.place * step;
        im_hazard_breaks_add(&estimate->breaks, &estimate->increments,
                             (im_hazard_break){age, 0.0, age, 0.5});
    }
}

static im_status bridge(const im_unsmoothed *raw, const im_estimate *estimate, im_error *error)
{
    const im_inversion_options options = {.smoothing = {IM_SMOOTHING_AUTO, NAN}, .noise = NAN};
    im_pool pool = {0};
    im_smooth_hazard smooth;
    im_status status = im_estimate_smooth(estimate, options, &pool, &smooth, NULL, error);
    if (status == IM_OK) {
        status = im_smooth_predict(&smooth, &raw->bridged, &pool, error);
    }
    im_pool_free(&pool);
    return status;
}

/* The missing cohorts below the oldest that was counted. */
static im_increments missing_cohorts(im_grid grid, const bool *missing,
                                     const im_increments *counted, im_pool *pool)
{
    im_increments gaps = *counted;
    gaps.count = 0;
    gaps.item = im_pool_alloc(pool, grid.ages - counted->count, sizeof(im_increment));
    const size_t oldest = im_first_node_from(counted->item[counted->count - 1].age, grid.step);
    for (size_t i = 0; gaps.item != NULL && i < oldest; i++) {
        if (missing[i]) {
            gaps.item[gaps.count++] = (im_increment){.age = im_grid_age(grid, i), .variance = 1.0};
        }
    }
    return gaps;
}

im_status im_unsmoothed_sum(im_unsmoothed *raw, im_grid grid, const bool *missing,
                            im_estimate *estimate, im_pool *pool, im_error *error)
{
    const size_t ages = grid.ages;
    *raw = (im_unsmoothed){grid,
                           im_first_node_from(estimate->increments.interval, grid.step),
                           missing_cohorts(grid, missing, &estimate->increments, pool),
                           {im_pool_doubles(pool, ages), im_pool_doubles(pool, ages),
                            im_pool_doubles(pool, ages), im_pool_doubles(pool, ages)},
                           im_pool_doubles(pool, ages),
                           im_pool_doubles(pool, 2 * ages)};
    im_status status = pool->failed ? im_fail_memory(error) : IM_OK;
    const bool has_gaps = raw->bridged.count > 0;
    if (status == IM_OK && has_gaps) {
        status = bridge(raw, estimate, error);
    }
    if (status != IM_OK) {
        return status;
    }
    const size_t known = estimate->breaks.count;
    accumulate(raw, estimate, estimate->noise);
    if (estimate->breaks.sought) {
        find_breaks(raw, estimate);
    }
    return has_gaps && estimate->breaks.count > known ? bridge(raw, estimate, error) : IM_OK;
}

/* The nodes from `first` to before `end`, from those nodes alone. `in_doubt` keeps, at the first,
 * the band that the piece before gave it as well. */
static void differentiate_piece(const im_unsmoothed *raw, size_t first, size_t end, bool in_doubt)
{
    const im_curves *out = &raw->curves;
    double *deviation = raw->work;
    im_differentiate(out->cumulative + first, raw->variance + first, end - first, raw->grid.step,
                     out->hazard + first, deviation + first);
    for (size_t i = first; i < end; i++) {
        const double lower = out->hazard[i] - IM_NORMAL_95 * deviation[i];
        const double upper = out->hazard[i] + IM_NORMAL_95 * deviation[i];
        const bool joins = in_doubt && i == first && !isnan(lower);
        out->lower[i] = joins ? fmin(out->lower[i], lower) : lower;
        out->upper[i] = joins ? fmax(out->upper[i], upper) : upper;
    }
}

void im_unsmoothed_differentiate(const im_unsmoothed *raw, const im_estimate *estimate,
                                 double noise)
{
    const double step = raw->grid.step;
    accumulate(raw, estimate, noise);
    size_t first = 0;
    bool in_doubt = false;
    for (size_t i = 0; i < estimate->breaks.count; i++) {
        const im_hazard_break at = estimate->breaks.item[i];
        const size_t node = im_first_node_from(at.age, step);
        /* L is continuous, so a node that is surely at the break serves both sides. */
        const bool is_shared = at.from > im_grid_age(raw->grid, node) - 0.75 * step &&
                               at.age > im_grid_age(raw->grid, node) - 1e-9 * step;
        differentiate_piece(raw, first, node + is_shared, in_doubt);
        in_doubt = is_shared && at.from < at.age;
        first = node;
    }
    differentiate_piece(raw, first, raw->grid.ages, in_doubt);
}
