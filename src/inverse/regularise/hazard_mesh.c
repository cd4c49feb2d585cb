#include "inverse/regularise/hazard_mesh.h"

#include <math.h>
#include <string.h>

/* Three-point Gauss-Legendre on [0, 1], in panels no wider than half a segment. */
enum { POINTS = 3, PANELS_PER_SEGMENT = 2 };
static const double NODE[POINTS] = {0.1127016653792583, 0.5, 0.8872983346207417};
static const double WEIGHT[POINTS] = {5.0 / 18.0, 8.0 / 18.0, 5.0 / 18.0};

/* Adds the points between two ages of one piece, and returns how many there are now. */
static size_t add_points(im_hazard_mesh *mesh, size_t piece, double from, double to, size_t point)
{
    const im_hazard_spline *spline = mesh->spline;
    const double length =
        im_hazard_spline_stretch(spline, to) - im_hazard_spline_stretch(spline, from);
    const double panels = ceil(PANELS_PER_SEGMENT * length / spline->piece[piece].spacing);
    for (size_t k = 0; (double)k < panels * POINTS; k++, point++) {
        const size_t panel = k / POINTS;
        const double width = (to - from) / panels;
        const double age = from + width * ((double)panel + NODE[k % POINTS]);
        const im_bspline basis =
            im_hazard_piece_basis(spline, piece, im_hazard_spline_stretch(spline, age), 0);
        memcpy(mesh->basis + point * basis.count, basis.value, basis.count * sizeof(double));
        mesh->first[point] = basis.first;
        mesh->weight[point] = width * WEIGHT[k % POINTS];
    }
    return point;
}

im_status im_hazard_mesh_init(im_hazard_mesh *mesh, const im_hazard_spline *spline,
                              const double *ages, size_t count, im_pool *pool, im_error *error)
{
    const size_t most_points = POINTS * (count + PANELS_PER_SEGMENT * spline->size);
    const size_t span = spline->kind.degree + 1;
    *mesh = (im_hazard_mesh){.spline = spline,
                             .ages = count,
                             .cumulative = im_pool_doubles(pool, count),
                             .active = im_pool_alloc(pool, count, sizeof(size_t)),
                             .end = im_pool_alloc(pool, count, sizeof(size_t)),
                             .first = im_pool_alloc(pool, most_points, sizeof(size_t)),
                             .basis = im_pool_doubles(pool, most_points * span),
                             .weight = im_pool_doubles(pool, most_points),
                             .partial = im_pool_doubles(pool, count * span),
                             .total = im_pool_doubles(pool, spline->size)};
    if (pool->failed) {
        return im_fail_memory(error);
    }
    double from = 0.0;
    for (size_t i = 0, point = 0, piece = 0; i < count; i++) {
        for (const size_t last = im_hazard_spline_piece(spline, ages[i]); piece < last; piece++) {
            point = add_points(mesh, piece, from, spline->piece[piece + 1].age, point);
            from = spline->piece[piece + 1].age;
        }
        mesh->end[i] = point = add_points(mesh, piece, from, ages[i], point);
        from = ages[i];
        const im_spline_piece *of = &spline->piece[piece];
        const double segment = (im_hazard_spline_stretch(spline, from) - of->start) / of->spacing;
        mesh->active[i] = of->first + (size_t)fmax(0.0, fmin(segment, (double)of->segments - 1.0));
    }
    return IM_OK;
}

/* The integral over a run of points, whose derivatives go into the totals. */
static double integrate(im_hazard_mesh *mesh, const double *coefficients, size_t point, size_t end)
{
    const size_t span = mesh->spline->kind.degree + 1;
    const bool logarithmic = mesh->spline->kind.logarithmic;
    double integral = 0.0;
    for (; point < end; point++) {
        const double *basis = mesh->basis + point * span;
        double value = 0.0;
        for (size_t k = 0; k < span; k++) {
            value += basis[k] * coefficients[mesh->first[point] + k];
        }
        const double slope = mesh->weight[point] * (logarithmic ? exp(value) : 1.0);
        integral += logarithmic ? slope : slope * value;
        for (size_t k = 0; k < span; k++) {
            mesh->total[mesh->first[point] + k] += slope * basis[k];
        }
    }
    return integral;
}

void im_hazard_mesh_evaluate(im_hazard_mesh *mesh, const double *coefficients)
{
    const im_hazard_spline *spline = mesh->spline;
    const size_t span = spline->kind.degree + 1;
    memset(mesh->total, 0, spline->size * sizeof(double));
    double cumulative = 0.0;
    for (size_t i = 0, next = 1; i < mesh->ages; i++) {
        cumulative += integrate(mesh, coefficients, i > 0 ? mesh->end[i - 1] : 0, mesh->end[i]);
        for (; next < spline->pieces && spline->piece[next].first <= mesh->active[i]; next++) {
            cumulative += coefficients[spline->piece[next].first - 1];
            mesh->total[spline->piece[next].first - 1] = 1.0;
        }
        mesh->cumulative[i] = cumulative;
        memcpy(mesh->partial + i * span, mesh->total + mesh->active[i], span * sizeof(double));
    }
}

void im_hazard_mesh_add_slopes(const im_hazard_mesh *mesh, size_t from, size_t to, double factor,
                               double *row)
{
    const size_t span = mesh->spline->kind.degree + 1;
    for (size_t k = mesh->active[from]; k < mesh->active[to]; k++) {
        row[k] += factor * mesh->total[k];
    }
    for (size_t k = 0; k < span; k++) {
        row[mesh->active[to] + k] += factor * mesh->partial[to * span + k];
    }
    for (size_t k = 0; k < span; k++) {
        row[mesh->active[from] + k] -= factor * mesh->partial[from * span + k];
    }
}
