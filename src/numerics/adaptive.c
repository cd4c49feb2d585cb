#include "numerics/adaptive.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_PANELS = 96 };

typedef struct {
    double from, to, value, error;
} panel;

static panel integrate(const gsl_function *function, double from, double to)
{
    panel result = {.from = from, .to = to};
    double of_magnitude = 0.0;
    double of_deviation = 0.0;
    gsl_integration_qk15(function, from, to, &result.value, &result.error, &of_magnitude,
                         &of_deviation);
    return result;
}

/* Bisects the worst panel, as QUADPACK's QAG does, but on the stack: it is called for every cell of
 * a grid, and from inside formulas, where there is no way to report a failed allocation. */
double im_adaptive_integral(im_integrand integrand, void *context, double from, double to)
{
    const gsl_function function = {integrand, context};
    panel panels[MOST_PANELS];
    panels[0] = integrate(&function, from, to);
    for (size_t count = 1;; count++) {
        double value = 0.0;
        double error = 0.0;
        size_t worst = 0;
        for (size_t i = 0; i < count; i++) {
            value += panels[i].value;
            error += panels[i].error;
            worst = panels[i].error > panels[worst].error ? i : worst;
        }
        const panel split = panels[worst];
        const bool too_narrow = split.to - split.from < 1e-12 * fabs(split.to);
        if (count == MOST_PANELS || too_narrow || !(error > 1e-12 * fmax(1.0, fabs(value)))) {
            return value;
        }
        const double middle = (split.from + split.to) / 2.0;
        panels[worst] = integrate(&function, split.from, middle);
        panels[count] = integrate(&function, middle, split.to);
    }
}
