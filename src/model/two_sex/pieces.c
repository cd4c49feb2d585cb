#include "model/two_sex/pieces.h"

#include "numerics/quadrature.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void im_pieces_cut(im_pieces *pieces, ptrdiff_t node)
{
    const im_run run = pieces->run;
    if (node > (ptrdiff_t)run.first && node < (ptrdiff_t)(run.first + run.count)) {
        pieces->cuts[pieces->count++] = node;
    }
}

void im_pieces_add(im_pieces *pieces, im_cell_breaks *list, im_cell_breaks added, ptrdiff_t shift)
{
    for (size_t i = 0; i < added.count; i++) {
        const im_cell_break moved = {added.at[i].cell + shift, added.at[i].share};
        const bool is_bend = list == &pieces->bends;

        const im_cell_break kept =
            is_bend && moved.share == 0.0 ? (im_cell_break){moved.cell - 1, 1.0} : moved;
        list->at[list->count++] = kept;
        if (!is_bend || kept.share < 1.0) {
            im_pieces_cut(pieces, kept.cell);
        }
        im_pieces_cut(pieces, kept.cell + 1);
    }
}

/* A density across one cell: linear from 0 to at[0], from there to at[1], and on to 1. */
typedef struct {
    double at[2];
    double start, value[2], end;
} broken_line;

/* As seen from a cell, which matters at a = t. */
static double density_at(const im_pieces *pieces, ptrdiff_t cell, ptrdiff_t node)
{
    return node == pieces->now && cell < node ? pieces->younger : pieces->density[node];
}

/* The density's slope in the cell before or after another, if that goes on smoothly into it. */
static double slope_beside(const im_pieces *pieces, ptrdiff_t cell, bool after)
{
    const ptrdiff_t beside = after ? cell + 1 : cell - 1;
    const bool is_smooth = beside >= 0 && beside + 1 < (ptrdiff_t)pieces->grid.ages &&
                           pieces->now != cell + after &&
                           isnan(im_break_share(pieces->jumps, beside)) &&
                           !(im_break_share(pieces->bends, beside) < (after ? 1.0 : 2.0));
    return is_smooth ? density_at(pieces, beside, beside + 1) - density_at(pieces, beside, beside)
                     : NAN;
}

static broken_line across_jump(const im_pieces *pieces, ptrdiff_t cell, double share,
                               broken_line line)
{
    const double before = slope_beside(pieces, cell, false);
    const double after = slope_beside(pieces, cell, true);
    line.at[0] = line.at[1] = share;
    line.value[0] = line.start + (isnan(before) ? 0.0 : before * share);
    line.value[1] = line.end - (isnan(after) ? 0.0 : after * (1.0 - share));
    for (size_t i = 0; i < pieces->known; i++) {
        if (pieces->jumps.at[i].cell == cell && !isnan(pieces->gaps[i])) {
            line.value[0] = line.end - pieces->gaps[i];
        }
    }
    return line;
}

/* The density is continuous, so one smooth side is enough to give its value at a bend. */
static broken_line across_bends(const im_pieces *pieces, ptrdiff_t cell, broken_line line)
{
    double first = 1.0;
    double last = 0.0;
    for (size_t i = 0; i < pieces->bends.count; i++) {
        const im_cell_break bend = pieces->bends.at[i];
        if (bend.cell == cell && bend.share < 1.0) {
            first = fmin(first, bend.share);
            last = fmax(last, bend.share);
        }
    }
    const double before = first <= last ? slope_beside(pieces, cell, false) : NAN;
    const double after = first <= last ? slope_beside(pieces, cell, true) : NAN;
    if (!isnan(before)) {
        line.at[0] = first;
        line.value[0] = line.start + before * first;
    }
    if (!isnan(after)) {
        line.at[1] = last;
        line.value[1] = line.end - after * (1.0 - last);
    }
    return line;
}

static double value_on(const broken_line *line, double at)
{
    const double x[] = {0.0, line->at[0], line->at[1], 1.0};
    const double y[] = {line->start, line->value[0], line->value[1], line->end};
    const int part = (at > x[1]) + (at > x[2]);
    return fmax(0.0, y[part] + (y[part + 1] - y[part]) * (at - x[part]) / (x[part + 1] - x[part]));
}

/* The midpoint rule between the breaks. */
static void weigh_cell(const im_pieces *pieces, ptrdiff_t cell, double *weights)
{
    const double start = density_at(pieces, cell, cell);
    const double end = density_at(pieces, cell, cell + 1);
    const broken_line straight = {{0.0, 1.0}, start, {start, end}, end};
    const double jump = im_break_share(pieces->jumps, cell);
    const broken_line line = isnan(jump) ? across_bends(pieces, cell, straight)
                                         : across_jump(pieces, cell, jump, straight);
    const double share = im_break_share(pieces->coefficient, cell);
    double from = 0.0;
    while (from < 1.0) {
        const double to = im_part_end(from, share, line.at[from >= line.at[0]]);
        const double middle = (from + to) / 2.0;
        if ((double)cell + middle < pieces->end) {
            const double people = (to - from) * pieces->grid.step * value_on(&line, middle);
            const im_reading reading =
                im_reading_at(pieces->coefficient, pieces->run, cell, middle);
            weights[reading.node[0]] += reading.weight[0] * people;
            weights[reading.node[1]] += reading.weight[1] * people;
        }
        from = to;
    }
}

static void weigh_smooth(const im_pieces *pieces, ptrdiff_t from, ptrdiff_t to, double *weights)
{
    const double step = pieces->grid.step;
    const size_t count = (size_t)(to - from) + 1;
    double *terms = weights + ((size_t)from - pieces->run.first);
    im_add_quadrature_terms(pieces->density + from, count, step, terms);
    if (to == pieces->now) {
        terms[count - 1] += im_end_weight(count, step) * (pieces->younger - pieces->density[to]);
    }
}

static int compare_nodes(const void *first, const void *second)
{
    const ptrdiff_t gap = *(const ptrdiff_t *)first - *(const ptrdiff_t *)second;
    return (gap > 0) - (gap < 0);
}

void im_pieces_weigh(im_pieces *pieces, double *weights)
{
    im_pieces_cut(pieces, (ptrdiff_t)(pieces->run.first + pieces->run.count) - 1);
    qsort(pieces->cuts, pieces->count, sizeof *pieces->cuts, compare_nodes);
    memset(weights, 0, pieces->run.count * sizeof *weights);
    ptrdiff_t from = (ptrdiff_t)pieces->run.first;
    for (size_t i = 0; i < pieces->count && (double)from < pieces->end; from = pieces->cuts[i++]) {
        if (pieces->cuts[i] == from + 1) {
            weigh_cell(pieces, from, weights);
        } else if (pieces->cuts[i] > from) {
            weigh_smooth(pieces, from, pieces->cuts[i], weights);
        }
    }
}
