#include "numerics/box.h"

#include "numerics/gsl_errors.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <string.h>

enum { PEAKS = 4, FEWEST_INTERVALS = 16, HALVINGS = 28, MOST_MOVES = 400 };
enum { PANELS = 4, MOST_SUBINTERVALS = 100, SAMPLES_UNDER_AN_INTEGRAL = 1000 };
static const double INSIDE = 1e-10; /* of a side */
static const double INTEGRAL_TOLERANCE = 1e-7;

/* A point, as the share of each side. */
typedef struct {
    double share[IM_BOX_SIDES];
    double value;
} place;

typedef struct {
    const im_box *box;
    size_t intervals[IM_BOX_SIDES]; /* between the samples */
    size_t neighbours;              /* 3 to the power of the sides that vary */
} lattice;

static double value_at(const im_box *box, const double *share)
{
    double point[IM_BOX_SIDES];
    for (size_t i = 0; i < IM_BOX_SIDES; i++) {
        const im_side_of_box *side = &box->sides[i];
        const double inside = side->cells > 0 ? fmax(INSIDE, fmin(1.0 - INSIDE, share[i])) : 0.0;
        point[i] = side->from + inside * (side->to - side->from);
    }
    return box->at(box->data, point);
}

/* The highest of a place and those round it, at `reach` times the samples' spacing. */
static place highest_near(const lattice *grid, place centre, double reach)
{
    place best = centre;
    for (size_t neighbour = 0; neighbour < grid->neighbours; neighbour++) {
        place next = centre;
        for (size_t i = 0, rest = neighbour; i < IM_BOX_SIDES; i++) {
            if (grid->intervals[i] > 0) {
                const double move = ((double)(rest % 3) - 1.0) * reach / (double)grid->intervals[i];
                next.share[i] = fmax(0.0, fmin(1.0, next.share[i] + move));
                rest /= 3;
            }
        }
        next.value = value_at(grid->box, next.share);
        best = next.value > best.value ? next : best;
    }
    return best;
}

/* A pattern search: it moves while it can rise, and otherwise looks closer. */
static double climb(const lattice *grid, place at)
{
    for (int moves = 0, halvings = 1; moves < MOST_MOVES && halvings <= HALVINGS; moves++) {
        const place next = highest_near(grid, at, ldexp(1.0, -halvings));
        halvings += !(next.value > at.value);
        at = next;
    }
    return at.value;
}

static bool is_peak(const lattice *grid, place at)
{
    for (size_t i = 0; i < (size_t)2 * IM_BOX_SIDES; i++) {
        place next = at;
        const size_t side = i / 2;
        if (grid->intervals[side] > 0) {
            next.share[side] += (i % 2 == 0 ? 1.0 : -1.0) / (double)grid->intervals[side];
            if (value_at(grid->box, next.share) > at.value + 1e-14 * fabs(at.value)) {
                return false;
            }
        }
    }
    return true;
}

static lattice lay_out(const im_box *box, size_t most_samples)
{
    lattice grid = {.box = box, .neighbours = 1};
    double varying = 0.0;
    for (size_t i = 0; i < IM_BOX_SIDES; i++) {
        varying += box->sides[i].cells > 0;
    }
    const size_t most = (size_t)pow((double)most_samples, 1.0 / fmax(1.0, varying));
    for (size_t i = 0; i < IM_BOX_SIDES; i++) {
        const size_t cells = box->sides[i].cells;
        const size_t wanted = 2 * cells > FEWEST_INTERVALS ? 2 * cells : FEWEST_INTERVALS;
        grid.intervals[i] = cells == 0 ? 0 : wanted < most ? wanted : most;
        grid.neighbours *= cells > 0 ? 3 : 1;
    }
    return grid;
}

double im_box_supremum(const im_box *box, size_t most_samples)
{
    const lattice grid = lay_out(box, most_samples);
    size_t samples = 1;
    for (size_t i = 0; i < IM_BOX_SIDES; i++) {
        samples *= grid.intervals[i] + 1;
    }
    place peaks[PEAKS]; /* the highest first */
    size_t count = 0;
    for (size_t sample = 0; sample < samples; sample++) {
        place at;
        for (size_t i = 0, rest = sample; i < IM_BOX_SIDES; i++) {
            at.share[i] =
                (double)(rest % (grid.intervals[i] + 1)) / fmax(1.0, (double)grid.intervals[i]);
            rest /= grid.intervals[i] + 1;
        }
        at.value = value_at(box, at.share);
        size_t rank = 0;
        while (rank < count && peaks[rank].value > at.value) {
            rank++;
        }
        const bool is_new = rank == count || peaks[rank].value < at.value; /* not a plateau */
        if (rank < PEAKS && is_new && is_peak(&grid, at)) {
            count += count < PEAKS;
            memmove(peaks + rank + 1, peaks + rank, (count - 1 - rank) * sizeof *peaks);
            peaks[rank] = at;
        }
    }
    double highest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, grid.neighbours > 1 ? climb(&grid, peaks[i]) : peaks[i].value);
    }
    return highest;
}

typedef struct {
    im_box box;
    size_t side;
} slice;

static double supremum_of_slice(double at, void *context)
{
    slice *cut = context;
    cut->box.sides[cut->side] = (im_side_of_box){.from = at, .to = at};
    return im_box_supremum(&cut->box, SAMPLES_UNDER_AN_INTEGRAL);
}

/* CQUAD's rules include the ends of their intervals, so no jump falls between two of them. */
im_integral_estimate im_box_integrate_supremum(const im_box *box, size_t side, im_pool *pool)
{
    const im_side_of_box along = box->sides[side];
    const double length = along.to - along.from;
    slice cut = {*box, side};
    if (along.cells == 0) {
        return (im_integral_estimate){length * supremum_of_slice(along.from + length / 2.0, &cut),
                                      0.0};
    }
    im_gsl_return_errors();
    gsl_integration_cquad_workspace *work =
        gsl_integration_cquad_workspace_alloc(MOST_SUBINTERVALS);
    pool->failed |= work == NULL;
    const gsl_function function = {supremum_of_slice, &cut};
    im_integral_estimate sum = {0.0, 0.0};
    for (int panel = 0; work != NULL && panel < PANELS; panel++) {
        im_integral_estimate part = {NAN, NAN};
        gsl_integration_cquad(&function, along.from + length * ((double)panel / PANELS + INSIDE),
                              along.from + length * ((panel + 1.0) / PANELS - INSIDE), 0.0,
                              INTEGRAL_TOLERANCE, work, &part.value, &part.error, NULL);
        sum.value += part.value;
        sum.error += part.error;
    }
    gsl_integration_cquad_workspace_free(work);
    return sum;
}

double im_box_integral(const im_box *box)
{
    const double offset = 0.5 / sqrt(3.0);
    size_t points = 1;
    double weight = 1.0;
    for (const im_side_of_box *side = box->sides; side < box->sides + IM_BOX_SIDES; side++) {
        points *= side->cells > 0 ? 2 * side->cells : 1;
        weight *= side->cells > 0 ? (side->to - side->from) / (double)(2 * side->cells) : 1.0;
    }
    double sum = 0.0;
    for (size_t point = 0; point < points; point++) {
        double share[IM_BOX_SIDES] = {0.0};
        for (size_t i = 0, rest = point; i < IM_BOX_SIDES; i++) {
            const size_t cells = box->sides[i].cells;
            if (cells > 0) {
                const size_t cell = rest / 2 % cells;
                share[i] =
                    ((double)cell + 0.5 + (rest % 2 == 0 ? -offset : offset)) / (double)cells;
                rest /= 2 * cells;
            }
        }
        sum += value_at(box, share);
    }
    return weight * sum;
}
