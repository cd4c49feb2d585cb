#include "model/patches/fishing.h"

#include "core/limits.h"
#include "model/findings.h"

#include <math.h>
#include <string.h>

enum { DEPTH = 8 };
/* Of the hazards on the scale of `compress`. */
static const double TOLERANCE = 1e-13;
static const double HIGHEST = 200.0;

static size_t cells_of(const im_fishing *fishing)
{
    return fishing->run->grid.ages - 1;
}

static size_t size_of(const im_fishing *fishing)
{
    return fishing->run->groups * cells_of(fishing);
}

static double centre(const im_fishing *fishing, size_t cell)
{
    return ((double)cell + 0.5) * fishing->run->grid.step;
}

im_status im_fishing_init(im_fishing *fishing, im_pool *pool, im_error *error)
{
    const size_t size = size_of(fishing);
    fishing->stock = im_pool_doubles(pool, size);
    fishing->hazard = im_pool_doubles(pool, size);
    fishing->work = im_pool_doubles(pool, 2 * size);
    fishing->run->carried = fishing->stock;
    fishing->run->carried_count = size;
    return im_anderson_init(&fishing->mixer, size, DEPTH, pool, error);
}

/* Natives and migrants together. */
static double density_in(const im_renewal *run, const double *cohort, size_t patch)
{
    return fmax(0.0, im_renewal_people(run, cohort, (im_run){patch, 1}) +
                         im_renewal_people(run, cohort, (im_run){run->groups + patch, 1}));
}

/* k by the trapezium rule in the densities. Its age is the cell's centre, so it may jump at a node.
 */
static void survey(const im_fishing *fishing, double *stock)
{
    const im_renewal *run = fishing->run;
    const size_t cells = cells_of(fishing);
    memset(stock, 0, size_of(fishing) * sizeof *stock);
    for (size_t end = 0; end < 2 * cells; end++) {
        const size_t cell = end / 2;
        const double *cohort = end % 2 == 0 ? im_renewal_cohort(run, cell, IM_OLDER_SIDE)
                                            : im_renewal_cohort(run, cell + 1, IM_YOUNGER_SIDE);
        double arguments[3 + IM_MOST_PATCHES] = {centre(fishing, cell)};
        for (size_t patch = 0; patch < run->groups; patch++) {
            arguments[2] += arguments[3 + patch] = density_in(run, cohort, patch);
        }
        for (size_t patch = 0; patch < run->groups; patch++) {
            const im_function_of k = fishing->fisheries[patch].k;
            arguments[1] = arguments[3 + patch];
            stock[patch * cells + cell] += k.at != NULL ? k.at(k.data, arguments) / 2.0 : 0.0;
        }
    }
}

static void find_hazards(const im_fishing *fishing, const double *stock, double *hazard)
{
    const size_t cells = cells_of(fishing);
    for (size_t patch = 0; patch < fishing->run->groups; patch++, stock += cells, hazard += cells) {
        const im_fishery *fishery = &fishing->fisheries[patch];
        double effort = 0.0;
        for (size_t age = 0; age < cells; age++) {
            if (fishery->q.at == NULL) {
                hazard[age] = 0.0;
                continue;
            }
            if (age == 0 || fishery->j->uses[IM_BY_AGE]) {
                effort = 0.0;
                for (size_t c = 0; c < cells; c++) {
                    effort +=
                        fishing->run->grid.step * im_rate_at(fishery->j, age, 0, c) * stock[c];
                }
            }
            const double arguments[] = {centre(fishing, age), fishing->time, fmax(0.0, effort)};
            hazard[age] = fishery->q.at(fishery->q.data, arguments);
        }
    }
}

/* The stock in the middle of a step is extrapolated, as the population is. The first step has no
 * trend, and its error, being made once, keeps the second order. */
static void follow_the_stock(const im_fishing *fishing)
{
    double *middle = fishing->work;
    survey(fishing, middle);
    for (size_t i = 0; i < size_of(fishing); i++) {
        const double now = middle[i];
        middle[i] += fishing->run->time > 0 ? (now - fishing->stock[i]) / 2.0 : 0.0;
        fishing->stock[i] = now;
    }
    find_hazards(fishing, middle, fishing->hazard);
}

void im_fishing_prepare(im_fishing *fishing, double time)
{
    const im_renewal *run = fishing->run;
    const size_t cells = cells_of(fishing);
    fishing->time = time;
    if (!run->settled || run->revise == NULL) {
        follow_the_stock(fishing);
    }
    for (size_t patch = 0; patch < run->groups; patch++) {
        const im_fishery *fishery = &fishing->fisheries[patch];
        for (size_t age = 0; fishery->losses != NULL && age < cells; age++) {
            fishery->losses->table[age] =
                im_rate_at(fishery->crowding, age, 0, 0) + fishing->hazard[patch * cells + age];
        }
    }
}

/* A stock is about inversely proportional to a high hazard, so on this scale it is nearly linear.
 */
static double compress(const im_fishing *fishing, double hazard)
{
    return log1p(hazard * im_grid_age(fishing->run->grid, cells_of(fishing)));
}

bool im_fishing_revise(im_fishing *fishing, int pass)
{
    const size_t size = size_of(fishing);
    double *point = fishing->work;
    double *image = point + size;
    survey(fishing, fishing->stock);
    find_hazards(fishing, fishing->stock, image);
    bool agree = true;
    for (size_t i = 0; i < size; i++) {
        point[i] = compress(fishing, fishing->hazard[i]);
        image[i] = fmin(HIGHEST, compress(fishing, image[i]));
        agree &= fabs(image[i] - point[i]) <= TOLERANCE * fmax(1.0, point[i]);
    }
    if (agree) {
        return false;
    }
    if (pass % (2 * DEPTH) == 0) {
        fishing->mixer.seen = 0;
    }
    im_anderson_step(&fishing->mixer, point, image, 0.5);
    for (size_t i = 0; i < size; i++) {
        fishing->hazard[i] = expm1(fmax(0.0, fmin(HIGHEST, point[i]))) /
                             im_grid_age(fishing->run->grid, cells_of(fishing));
    }
    return true;
}

void im_fishing_record(im_fishing *fishing, double scale, im_record *record, im_notes *notes)
{
    const im_renewal *run = fishing->run;
    const size_t cells = cells_of(fishing);
    double *caught = im_pool_doubles(&record->pool, run->groups);
    if (caught == NULL) {
        return;
    }
    fishing->time = im_grid_age(run->grid, run->interval);
    if (!run->settled) {
        im_rates_sample(run->rates, fishing->time, run->population + run->time * run->groups,
                        run->groups);
    }
    survey(fishing, fishing->stock);
    find_hazards(fishing, fishing->stock, fishing->hazard);
    for (size_t patch = 0; patch < run->groups; patch++) {
        for (size_t age = 0; age < cells; age++) {
            const double ends =
                density_in(run, im_renewal_cohort(run, age, IM_OLDER_SIDE), patch) +
                density_in(run, im_renewal_cohort(run, age + 1, IM_YOUNGER_SIDE), patch);
            caught[patch] +=
                scale * fishing->hazard[patch * cells + age] * run->grid.step * ends / 2.0;
        }
    }
    im_record_axis(record, centre(fishing, 0), run->grid.step, cells, "years", "state/fishing/age");
    im_record_array(record, fishing->hazard,
                    im_matrix(run->groups, NULL, cells, "state/fishing/age", "1/year"),
                    "state/fishing/mortality");
    im_record_array(record, caught, im_vector(run->groups, NULL, "persons/year"),
                    "state/fishing/catch");
    im_notes_add(notes, IM_REMARK, "catch per year: %s",
                 im_listed(caught, run->groups, &record->pool));
}
