#include "model/steady/stability.h"

#include "model/steady/linearised.h"
#include "model/steady/lotka.h"

#include <math.h>

/* On the error that Arnoldi's method estimates. */
static const double MARGIN = 3.0;
/* A growth rate that changes a population by less than this share in a life span is none. */
static const double NO_GROWTH = 1e-9;
/* In a wave that the grid resolves. */
static const double FEWEST_STEPS = 3.5;
static const char UNDECIDED[] = "undecided";

static bool is_linear(const im_renewal *run)
{
    return !im_rates_use_population(run->rates) && run->revise == NULL;
}

double im_stability_work(const im_renewal *run)
{
    const double ages = (double)run->grid.ages;
    return is_linear(run) ? 0.0 : (double)run->width * ages * ages;
}

im_status im_stability_find(im_renewal *run, double time, const im_steady *state, im_mode *mode,
                            im_error *error)
{
    return is_linear(run) ? im_lotka_second_root(run, state, mode, error)
                          : im_linearised_mode(run, time, state, mode, error);
}

static const char *verdict(double rate, double margin)
{
    return rate < -margin ? "stable" : rate > margin ? "unstable" : UNDECIDED;
}

static void describe(const im_mode *mode, double rate, double period, const char *found,
                     im_result *result)
{
    const char *shape =
        isnan(period) ? "without oscillating"
                      : im_pool_format(&result->record.pool, "in waves of %.5g years", period);
    if (isinf(rate)) {
        im_notes_add(&result->notes, IM_REMARK, "a disturbance vanishes: the state is stable");
    } else if (shape != NULL) {
        im_notes_add(&result->notes, IM_REMARK, "a disturbance %s at %s%.*g per year, %s: %s%s",
                     rate < 0.0 ? "dies down" : "grows", mode->converged ? "" : "roughly ",
                     mode->converged ? 5 : 2, fabs(rate), shape,
                     found == UNDECIDED ? "within its error of zero, so stability is "
                                        : "the state is ",
                     found);
    }
}

bool im_mode_is_resolved(const im_mode *mode)
{
    return mode->frequency * FEWEST_STEPS <= 2.0 * M_PI;
}

void im_stability_report(const im_mode *mode, im_grid grid, double step_error, im_result *result)
{
    im_record *record = &result->record;
    im_record_number(record, grid.step, "years", "stability/step");
    if (!im_mode_is_resolved(mode)) {
        im_record_text(record, UNDECIDED, "@stability");
        im_notes_add(&result->notes, IM_WARNING,
                     "stability is undecided: the leading disturbance %s in waves of %.2g steps, "
                     "which belong to the scheme and not to the model; use a smaller step than %g",
                     mode->rate > 0.0 ? "grows" : "lingers", 2.0 * M_PI / mode->frequency,
                     grid.step);
        return;
    }
    const double rate = mode->rate / grid.step;
    const double period = mode->frequency > 0.0 ? 2.0 * M_PI * grid.step / mode->frequency : NAN;
    /* A scheme of second order may move the rate of a wave of frequency w by w (w h)^2 / 4. */
    const double error =
        MARGIN * mode->error / grid.step +
        (isfinite(step_error) ? step_error : pow(mode->frequency, 3.0) / 4.0 / grid.step);
    const char *found = verdict(rate, error);
    im_record_text(record, found, "@stability");
    im_record_number(record, exp(mode->rate * (double)(grid.ages - 1)), "1", "wave_growth");
    im_record_number(record, rate, "1/year", "stability/rate");
    im_record_number(record, period, "years", "stability/period");
    im_record_number(record, error, "1/year", "stability/error");
    describe(mode, rate, period, found, result);
}

void im_stability_report_empty(const im_steady *rare, im_grid grid, im_result *result)
{
    const double rate = rare->outcome == IM_STEADY_FOUND       ? rare->growth
                        : rare->outcome == IM_STEADY_EMPTY     ? -INFINITY
                        : rare->outcome == IM_STEADY_UNBOUNDED ? INFINITY
                                                               : NAN;
    const char *found = verdict(rate, NO_GROWTH / im_grid_age(grid, grid.ages - 1));
    im_record_number(&result->record, rate, "1/year", "empty/rate");
    im_record_text(&result->record, found, "empty@stability");
    if (isfinite(rate)) {
        im_notes_add(&result->notes, IM_REMARK,
                     "a small population %s at %.5g per year: the empty state is %s",
                     rate < 0.0 ? "shrinks" : "grows", fabs(rate), found);
    } else {
        im_notes_add(&result->notes, IM_REMARK, "the empty state is %s", found);
    }
}
