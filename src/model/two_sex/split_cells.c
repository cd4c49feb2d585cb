#include "model/two_sex/split_cells.h"

#include <math.h>

enum { DELAYS = 3 };

void im_mark_split_cells(im_strip *strip, im_pool *pool)
{
    const size_t gestation = strip->model->gestation;
    const im_cell_breaks causes[] = {strip->jumps, strip->standing};
    strip->split = NULL;
    if (causes[0].count + causes[1].count == 0) {
        return;
    }
    bool *cells = im_pool_alloc(pool, strip->grid.ages + (2 + DELAYS) * gestation, sizeof *cells);
    if (cells == NULL) {
        return;
    }
    bool *split = cells + 2 * gestation;
    for (int kind = 0; kind < 2; kind++) {
        for (size_t i = 0; i < causes[kind].count * DELAYS; i++) {
            const ptrdiff_t cell = causes[kind].at[i / DELAYS].cell;
            if (cell < (ptrdiff_t)strip->grid.ages) {
                split[cell + (ptrdiff_t)(i % DELAYS * gestation)] = true;
            }
        }
    }
    strip->split = split;
}

size_t im_next_split(const im_strip *strip, ptrdiff_t age, size_t row)
{
    const size_t last = strip->model->gestation;
    if (strip->split == NULL) {
        return last;
    }
    while (row < last && !strip->split[age + (ptrdiff_t)row]) {
        row++;
    }
    return row;
}

/* A table's value on the way from (row, cell) to the next row and age. */
static double read_between(const double *table, size_t columns, size_t row, im_reading reading,
                           double at)
{
    return (1.0 - at) * im_read(reading, table + row * columns) +
           at * im_read(reading, table + (row + 1) * columns);
}

static double women_between(const im_strip *strip, const double *history, size_t row,
                            ptrdiff_t cell, double at)
{
    const size_t ages = strip->grid.ages;
    if (isnan(im_break_share(strip->standing, cell))) { /* smooth along the cohort */
        const double *start = history + row * ages + cell;
        return (1.0 - at) * start[0] + at * start[ages + 1];
    }
    const im_reading reading = im_reading_at(strip->standing, (im_run){0, ages}, cell, at);
    return read_between(history, ages, row, reading, at);
}

/* The midpoint rule on each side of the jumps. */
im_flow im_mating_in_step(const im_strip *strip, ptrdiff_t age, size_t row, const double *history)
{
    const im_run mothers = strip->model->mothers;
    const ptrdiff_t cell = age + (ptrdiff_t)row;
    const double shares[] = {im_break_share(strip->jumps, cell),
                             history != NULL ? im_break_share(strip->standing, cell) : NAN};
    double sum = 0.0;
    double moment = 0.0;
    double from = 0.0;
    while (from < 1.0) {
        const double to = im_part_end(from, shares[0], shares[1]);
        const double middle = (from + to) / 2.0;
        const im_reading reading = im_reading_at(strip->jumps, mothers, cell, middle);
        double part = (to - from) * read_between(strip->rate, mothers.count, row, reading, middle);
        if (history != NULL && part > 0.0) {
            part *= women_between(strip, history, row, cell, middle);
        }
        sum += part;
        moment += part * middle;
        from = to;
    }
    return (im_flow){sum * strip->grid.step, sum > 0.0 ? moment / sum : 0.5};
}

im_flow im_conceptions_in_step(const im_strip *strip, ptrdiff_t age, size_t row,
                               const double *conceptions, size_t stride)
{
    if (im_is_split(strip, age + (ptrdiff_t)row)) {
        const double *kept = conceptions + im_step_row(strip->model, row) * stride;
        return (im_flow){kept[0], kept[stride]};
    }
    const double ends = conceptions[row * stride] + conceptions[(row + 1) * stride];
    return (im_flow){ends * strip->grid.step / 2.0, 0.5};
}

/* Those who deliver within the step are exposed to a half of its mating, and more if it comes late
 * or they come early. That is exact to second order when either flow is even. */
double im_cross_split_cell(double nonpregnant, im_flow mating, im_flow deliveries)
{
    const double exposed = fmin(1.0, fmax(0.0, 0.5 + mating.place - deliveries.place));
    return nonpregnant * exp(-mating.amount) + deliveries.amount * exp(-exposed * mating.amount);
}
