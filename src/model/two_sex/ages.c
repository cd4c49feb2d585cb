#include "model/two_sex/ages.h"

#include "numerics/quadrature.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CUTS_PER_BREAK = 6, OTHER_BREAKS = 4 };

/* One integral. */
typedef struct {
    const im_age_rule *rule;
    im_run run;
    const double *density;        /* at every age */
    ptrdiff_t now;                /* the node a = t; -1 in the history */
    double younger;               /* the density just below it */
    double end;                   /* the upper limit, in steps */
    im_breaks jumps, coefficient; /* of the density, and of what multiplies it */
    size_t cuts;
} integral;

im_age_rule im_age_rule_of(const im_two_sex *model, im_grid grid, im_pool *pool)
{
    im_age_rule rule = {
        .model = model, .grid = grid, .breaks = im_model_breaks_of(model, grid, pool)};
    size_t most = OTHER_BREAKS;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        most += rule.breaks.mating[sex].count + rule.breaks.standing[sex].count +
                rule.breaks.moving[sex].count;
    }
    rule.of_density = im_pool_alloc(pool, most, sizeof(im_break));
    rule.of_coefficient = im_pool_alloc(pool, most, sizeof(im_break));
    rule.cuts = im_pool_alloc(pool, CUTS_PER_BREAK * most, sizeof(ptrdiff_t));
    return rule;
}

static im_run mates_of(const im_age_rule *rule, int sex)
{
    return sex == IM_MALE ? rule->model->fathers : rule->model->mothers;
}

static double oldest_new_parent(const im_age_rule *rule, int sex)
{
    return fmin(rule->breaks.limit[sex], (double)(rule->grid.ages - 1)) -
           (double)rule->model->gestation;
}

bool im_mates_near_limit(const im_age_rule *rule, int sex)
{
    const im_run run = mates_of(rule, sex);
    return (double)(run.first + run.count - 1) > oldest_new_parent(rule, sex);
}

static void cut_at(integral *sum, ptrdiff_t node)
{
    if (node > (ptrdiff_t)sum->run.first && node < (ptrdiff_t)(sum->run.first + sum->run.count)) {
        sum->rule->cuts[sum->cuts++] = node;
    }
}

static void add_jumps(integral *sum, im_breaks *to, im_breaks added, ptrdiff_t shift)
{
    for (size_t i = 0; i < added.count; i++) {
        const im_break moved = {added.at[i].cell + shift, added.at[i].share};
        to->at[to->count++] = moved;
        cut_at(sum, moved.cell);
        cut_at(sum, moved.cell + 1);
    }
}

static void add_bends(integral *sum, im_breaks causes)
{
    const ptrdiff_t gestation = (ptrdiff_t)sum->rule->model->gestation;
    for (size_t i = 0; i < causes.count; i++) {
        const ptrdiff_t node = causes.at[i].cell + (causes.at[i].share > 0.5);
        cut_at(sum, node);
        cut_at(sum, node + gestation);
        if (sum->now > 0) {
            cut_at(sum, node + sum->now);
            cut_at(sum, node + sum->now + gestation);
        }
    }
}

static int compare_nodes(const void *first, const void *second)
{
    const ptrdiff_t gap = *(const ptrdiff_t *)first - *(const ptrdiff_t *)second;
    return (gap > 0) - (gap < 0);
}

static void find_pieces(integral *sum, int sex, im_age_range range, ptrdiff_t time)
{
    const im_model_breaks *breaks = &sum->rule->breaks;
    if (isfinite(breaks->limit[sex])) {
        /* Nothing is known at the limit or past it, so both come from the younger side. */
        im_break last = im_break_at(sum->end);
        add_jumps(sum, &sum->jumps, (im_breaks){1, &last}, 0);
        add_jumps(sum, &sum->coefficient, (im_breaks){1, &last}, 0);
    } else {
        cut_at(sum, (ptrdiff_t)sum->end);
    }
    if (range != IM_EVERYONE) {
        add_jumps(sum, &sum->coefficient, breaks->mating[sex], 0);
    }
    add_jumps(sum, &sum->jumps, breaks->standing[sex], time > 0 ? time : 0);
    add_jumps(sum, &sum->jumps, breaks->moving[sex], time);
    if (sex == IM_FEMALE) {
        add_bends(sum, breaks->mating[sex]);
        add_bends(sum, breaks->standing[sex]);
    }
    cut_at(sum, sum->now);
    cut_at(sum, sum->now - (ptrdiff_t)sum->rule->model->gestation);
    cut_at(sum, (ptrdiff_t)(sum->run.first + sum->run.count) - 1);
    qsort(sum->rule->cuts, sum->cuts, sizeof(ptrdiff_t), compare_nodes);
}

static double density_in(const integral *sum, ptrdiff_t cell, double at)
{
    /* The nodes on the cell's side of a = t. */
    const size_t ages = sum->rule->grid.ages;
    const size_t now = sum->now < 0 ? 0 : (size_t)sum->now;
    const bool is_younger = cell < sum->now;
    const im_run side =
        is_younger ? (im_run){0, now < ages ? now + 1 : ages} : (im_run){now, ages - now};
    const im_reading reading = im_reading_at(sum->jumps, side, cell, at);
    double ends[2];
    for (int i = 0; i < 2; i++) {
        const size_t node = side.first + reading.node[i];
        ends[i] = is_younger && node == now ? sum->younger : sum->density[node];
    }
    return im_read((im_reading){{0, 1}, {reading.weight[0], reading.weight[1]}}, ends);
}

/* The midpoint rule on each side of the jumps. */
static void weigh_split_cell(const integral *sum, ptrdiff_t cell, double *weights)
{
    const double shares[] = {im_break_share(sum->jumps, cell),
                             im_break_share(sum->coefficient, cell)};
    double from = 0.0;
    while (from < 1.0) {
        const double to = im_part_end(from, shares[0], shares[1]);
        const double middle = (from + to) / 2.0;
        if ((double)cell + middle < sum->end) {
            const double people =
                (to - from) * sum->rule->grid.step * density_in(sum, cell, middle);
            const im_reading reading = im_reading_at(sum->coefficient, sum->run, cell, middle);
            weights[reading.node[0]] += reading.weight[0] * people;
            weights[reading.node[1]] += reading.weight[1] * people;
        }
        from = to;
    }
}

static void weigh_piece(const integral *sum, ptrdiff_t from, ptrdiff_t to, double *weights)
{
    const double step = sum->rule->grid.step;
    const size_t count = (size_t)(to - from) + 1;
    double *terms = weights + ((size_t)from - sum->run.first);
    im_add_quadrature_terms(sum->density + from, count, step, terms);
    if (to == sum->now) {
        terms[count - 1] += im_end_weight(count, step) * (sum->younger - sum->density[to]);
    }
}

void im_weigh_ages(const im_age_rule *rule, int sex, im_age_range range,
                   const im_profiles *profiles, size_t row, double *weights)
{
    const bool is_history = profiles->younger == NULL;
    const ptrdiff_t time = is_history ? (ptrdiff_t)row - (ptrdiff_t)rule->model->gestation
                                      : (ptrdiff_t)(profiles->start + row);
    integral sum = {.rule = rule,
                    .run =
                        range == IM_EVERYONE ? (im_run){0, rule->grid.ages} : mates_of(rule, sex),
                    .density = profiles->density + row * rule->grid.ages,
                    .now = is_history ? -1 : time,
                    .younger = is_history ? 0.0 : profiles->younger[row],
                    .end = range == IM_NEW_PARENTS
                               ? oldest_new_parent(rule, sex)
                               : fmin(rule->breaks.limit[sex], (double)(rule->grid.ages - 1)),
                    .jumps.at = rule->of_density,
                    .coefficient.at = rule->of_coefficient};
    find_pieces(&sum, sex, range, time);
    memset(weights, 0, sum.run.count * sizeof *weights);
    ptrdiff_t from = (ptrdiff_t)sum.run.first;
    for (size_t i = 0; i < sum.cuts && (double)from < sum.end; from = rule->cuts[i++]) {
        if (rule->cuts[i] == from) {
            continue;
        }
        if (isnan(im_break_share(sum.jumps, from)) &&
            isnan(im_break_share(sum.coefficient, from))) {
            weigh_piece(&sum, from, rule->cuts[i], weights);
        } else {
            weigh_split_cell(&sum, from, weights);
        }
    }
}
