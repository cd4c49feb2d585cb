/* A penalty is a normal prior on its rows, and at REML's optimum their variance is
 *
 *     sum of their squares / degrees of freedom spent on them     (Schall, 1991).
 *
 * Here both sums are local, under a Gaussian window; a normal prior on the logarithm decides where
 * they are too small to; and the relation is iterated, with one Gauss-Newton step to a round. */
#include "numerics/stiffness.h"

#include <math.h>

enum { MOST_ROUNDS = 60, NEWTON_STEPS = 30 };
/* A round that moves no shift by more than this, and gains less than this, is the last. */
static const double SETTLED = 0.05;
/* The shifts are left alone while a step gains more than this for each observation. */
static const double FAR_OFF = 0.5;
/* The factors by which the noise may fall in a round: while they are left alone, and later. */
static const double SLOW_FALL = 3.0, FAST_FALL = 30.0;
/* A curve that is exactly a polynomial would be made ever stiffer. */
static const double LOWEST_SHIFT = -18.0;
static const double TRACE = 1e-12;      /* keeps the logarithm of an empty sum finite */
static const double WINDOW_REACH = 3.0; /* in standard deviations */

void im_stiffness_alloc(im_stiffness *stiffness, size_t rows, im_pool *pool)
{
    double **arrays[] = {&stiffness->place,    &stiffness->usual,  &stiffness->local,
                         &stiffness->variance, &stiffness->square, &stiffness->freedom};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        *arrays[i] = im_pool_doubles(pool, rows);
    }
}

void im_stiffness_apply(const im_stiffness *stiffness, const im_penalty *rough)
{
    for (size_t row = 0; row < rough->rows; row++) {
        const double shift = stiffness->overall + stiffness->local[row];
        rough->row[row].stiffness = stiffness->usual[row] * exp(-shift);
    }
}

/* The shift s that minimises  freedom s + squares exp(-s) + ((s - centre) / spread)^2,  and its
 * variance. The slope is concave, so Newton's method rises to the root from any point below it. */
static double likeliest_shift(double squares, double freedom, double centre, double spread,
                              double *variance)
{
    const double precision = 2.0 / (spread * spread);
    const double of_data = log((squares + TRACE) / (freedom + TRACE));
    double shift = precision > 0.0 ? fmax(of_data - 10.0, fmin(centre, of_data)) : of_data;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double scaled = (squares + TRACE) * exp(-shift);
        const double step =
            (scaled - freedom - precision * (shift - centre)) / (scaled + precision);
        *variance = 2.0 / (scaled + precision);
        shift += step;
        if (fabs(step) < 1e-3) {
            break;
        }
    }
    return shift;
}

/* The whole shift at a row, from the rows in its window. */
static double shift_near(const im_stiffness *stiffness, size_t rows, size_t row, double *variance)
{
    double squares = 0.0;
    double freedom = 0.0;
    for (size_t other = 0; other < rows; other++) {
        const double distance =
            (stiffness->place[other] - stiffness->place[row]) / stiffness->window;
        if (fabs(distance) < WINDOW_REACH) {
            const double share = exp(-distance * distance / 2.0);
            squares += share * stiffness->square[other];
            freedom += share * stiffness->freedom[other];
        }
    }
    return fmax(LOWEST_SHIFT, likeliest_shift(squares, freedom, stiffness->overall,
                                              stiffness->local_spread, variance));
}

/* One shift for all rows. Returns how far it moved. */
static double update_evenly(im_stiffness *stiffness, size_t rows)
{
    double squares = 0.0;
    double freedom = 0.0;
    for (size_t row = 0; row < rows; row++) {
        squares += stiffness->square[row];
        freedom += stiffness->freedom[row];
    }
    const double before = stiffness->overall;
    double variance = 0.0;
    stiffness->overall =
        likeliest_shift(squares, freedom, 0.0, stiffness->overall_spread, &variance);
    return fabs(stiffness->overall - before);
}

/* Each row's shift; then the overall one as their mean, to which each window brings what its data
 * know. Returns the largest move. */
static double update_locally(im_stiffness *stiffness, size_t rows)
{
    const double prior_variance = stiffness->local_spread * stiffness->local_spread;
    const double length = stiffness->place[rows - 1] - stiffness->place[0];
    const double windows = fmax(1.0, length / (sqrt(2.0 * M_PI) * stiffness->window));
    const double share = windows / (double)rows;
    double precision = 1.0 / (stiffness->overall_spread * stiffness->overall_spread);
    double slope = -stiffness->overall * precision;
    double moved = 0.0;
    for (size_t row = 0; row < rows; row++) {
        const double local =
            shift_near(stiffness, rows, row, &stiffness->variance[row]) - stiffness->overall;
        moved = fmax(moved, fabs(local - stiffness->local[row]));
        stiffness->local[row] = local;
        slope += share * local / prior_variance;
        precision += share * (1.0 - stiffness->variance[row] / prior_variance) / prior_variance;
    }
    const double step = slope / precision;
    stiffness->overall += step;
    for (size_t row = 0; row < rows; row++) {
        stiffness->local[row] -= step * (1.0 - stiffness->variance[row] / prior_variance);
    }
    return moved;
}

static double update(im_stiffness *stiffness, const im_penalised_solver *solver)
{
    const im_penalty *rough = &solver->problem->rough;
    for (size_t row = 0; row < rough->rows; row++) {
        im_penalised_row(solver, solver->noise * solver->noise, row, &stiffness->square[row],
                         &stiffness->freedom[row]);
        stiffness->square[row] *= stiffness->usual[row] / rough->row[row].stiffness;
    }
    return stiffness->local_spread > 0.0 ? update_locally(stiffness, rough->rows)
                                         : update_evenly(stiffness, rough->rows);
}

/* The noise starts high and falls by steps, so that the penalty has shaped the curve between the
 * data before rounding drowns it. */
static double next_noise(const im_penalised_solver *solver, const im_penalised_fit *fit,
                         im_noise_range range, bool far_off)
{
    const double spare = fmax(1.0, (double)solver->problem->observations - fit->freedom);
    const double shown = sqrt(solver->misfit / spare);
    const double wanted = fmax(range.least, far_off ? shown : fmin(range.most, shown));
    return fmax(wanted, solver->noise / (far_off ? SLOW_FALL : FAST_FALL));
}

bool im_adapt_stiffness(im_stiffness *stiffness, im_penalised_solver *solver, im_noise_range range,
                        im_penalised_fit *fit)
{
    const double observations = (double)solver->problem->observations;
    solver->noise = fmax(fmax(range.least, range.start), sqrt(solver->misfit / observations));
    bool settled = false;
    for (int round = 1;; round++) {
        const double weight = solver->noise * solver->noise;
        im_stiffness_apply(stiffness, &solver->problem->rough);
        if (!im_penalised_foresee(solver, weight, fit)) {
            return false;
        }
        if (settled || round > MOST_ROUNDS) {
            fit->misfit = solver->misfit;
            return true;
        }
        const double gain = im_penalised_advance(solver, weight);
        const bool far_off = gain > FAR_OFF * observations && 2 * round < MOST_ROUNDS;
        const double moved = far_off ? INFINITY : update(stiffness, solver);
        const double noise = next_noise(solver, fit, range, far_off);
        settled = moved < SETTLED && gain < SETTLED && fabs(log(noise / solver->noise)) < SETTLED;
        solver->noise = noise;
    }
}
