#include "inverse/regularise/hazard_spline.h"

#include <math.h>
#include <string.h>

/* For a lifespan of 111 years the axis is ln(1 + a) + a/12: the log hazard changes about as much
 * in the first two years of life as in any twelve of adulthood. Other lifespans scale with it.
 * Towards a pole it is stretched again, so that ln(1 / (pole - a)) becomes a straight line. */
static const double HUMAN_LIFESPAN = 111.0;
static const double ADULT_SCALE = 12.0;
static const double POLE_STRETCH = 0.5;

/* Three-point Gauss-Legendre on [0, 1], in panels no wider than half a segment. */
enum { POINTS = 3, PANELS_PER_SEGMENT = 2 };
static const double NODE[POINTS] = {0.1127016653792583, 0.5, 0.8872983346207417};
static const double WEIGHT[POINTS] = {5.0 / 18.0, 8.0 / 18.0, 5.0 / 18.0};

static double stretch(const im_hazard_spline *spline, double age)
{
    const double human_age = age * HUMAN_LIFESPAN / spline->lifespan;
    return log1p(human_age) + human_age / ADULT_SCALE - POLE_STRETCH * log1p(-age / spline->pole);
}

im_hazard_spline im_hazard_spline_over(double last_age, double lifespan, double pole,
                                       size_t segments, bool logarithmic)
{
    im_hazard_spline spline = {lifespan, pole, 0.0, segments, logarithmic};
    spline.spacing = stretch(&spline, last_age) / (double)segments;
    return spline;
}

im_bspline im_hazard_spline_basis(const im_hazard_spline *spline, double age)
{
    return im_bspline_at(stretch(spline, age) / spline->spacing, spline->segments);
}

static size_t panels_between(const im_hazard_spline *spline, double from, double to)
{
    const double segments = (stretch(spline, to) - stretch(spline, from)) / spline->spacing;
    return (size_t)ceil(PANELS_PER_SEGMENT * segments);
}

im_status im_hazard_mesh_init(im_hazard_mesh *mesh, const im_hazard_spline *spline,
                              const double *ages, size_t count, im_pool *pool, im_error *error)
{
    const size_t most_points = POINTS * (count + PANELS_PER_SEGMENT * spline->segments + 1);
    *mesh = (im_hazard_mesh){.spline = spline,
                             .ages = count,
                             .cumulative = im_pool_doubles(pool, count),
                             .active = im_pool_alloc(pool, count, sizeof(size_t)),
                             .end = im_pool_alloc(pool, count, sizeof(size_t)),
                             .basis = im_pool_alloc(pool, most_points, sizeof(im_bspline)),
                             .weight = im_pool_doubles(pool, most_points),
                             .partial = im_pool_doubles(pool, count * IM_BSPLINE_ORDER),
                             .total = im_pool_doubles(pool, im_hazard_spline_size(spline))};
    if (pool->failed) {
        return im_fail_memory(error);
    }
    size_t point = 0;
    for (size_t i = 0; i < count; i++) {
        const double from = i > 0 ? ages[i - 1] : 0.0;
        const size_t panels = panels_between(spline, from, ages[i]);
        for (size_t k = 0; k < panels * POINTS && point < most_points; k++, point++) {
            const size_t panel = k / POINTS;
            const double width = (ages[i] - from) / (double)panels;
            mesh->basis[point] =
                im_hazard_spline_basis(spline, from + width * ((double)panel + NODE[k % POINTS]));
            mesh->weight[point] = width * WEIGHT[k % POINTS];
        }
        mesh->end[i] = point;
        mesh->active[i] = im_hazard_spline_basis(spline, ages[i]).first;
    }
    return IM_OK;
}

void im_hazard_mesh_evaluate(im_hazard_mesh *mesh, const double *coefficients)
{
    memset(mesh->total, 0, im_hazard_spline_size(mesh->spline) * sizeof(double));
    double cumulative = 0.0;
    size_t point = 0;
    for (size_t i = 0; i < mesh->ages; i++) {
        for (; point < mesh->end[i]; point++) {
            const im_bspline *basis = &mesh->basis[point];
            const double value = im_bspline_combine(basis, coefficients);
            const double slope =
                mesh->weight[point] * (mesh->spline->logarithmic ? exp(value) : 1.0);
            cumulative += mesh->spline->logarithmic ? slope : slope * value;
            for (size_t k = 0; k < IM_BSPLINE_ORDER; k++) {
                mesh->total[basis->first + k] += slope * basis->value[k];
            }
        }
        mesh->cumulative[i] = cumulative;
        memcpy(mesh->partial + i * IM_BSPLINE_ORDER, mesh->total + mesh->active[i],
               IM_BSPLINE_ORDER * sizeof(double));
    }
}
