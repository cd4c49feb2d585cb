#include "model/parity/critical.h"

#include "numerics/root.h"

#include <math.h>

/* The surface is given at the controls 0.1, 0.2, ..., 1. */
enum { SURFACE_POINTS = 10, SURFACE_AXES = 2 };
/* Of the net reproduction, on the surface. */
static const double SURFACE_TOLERANCE = 1e-8;

typedef struct {
    im_parity *model;
    double strength;   /* the scale that every h_n has */
    size_t cells;      /* of age, up to the last at which a birth is possible */
    double *daughters; /* workspace */
    im_run sought;     /* the orders that share the control in question */
    double ends[2];    /* the surplus with that control at 0 and at 1, or NaN */
    double tolerance;
} search;

/* Replaces beta_n by a constant, or restores it if that is NaN. The spacing stays. */
static void set_control(const search *at, im_run orders, double control)
{
    for (size_t n = orders.first; n < orders.first + orders.count; n++) {
        const im_birth_order *order = &at->model->order[n];
        order->natural->scale = at->strength * (isnan(control) ? 1.0 : control);
        order->natural->factor = isnan(control) ? order->control : order->control->factor;
    }
}

/* -G of (44). */
static double surplus(const search *at)
{
    im_renewal_maternity(&at->model->run, 0, at->cells, at->daughters);
    return im_sum(at->daughters, at->cells) - 1.0;
}

static double surplus_with_control(double control, void *context)
{
    search *at = context;
    double unkept = NAN;
    double *value = control == 0.0 ? &at->ends[0] : control == 1.0 ? &at->ends[1] : &unkept;
    if (isnan(*value)) {
        set_control(at, at->sought, control);
        *value = surplus(at);
        set_control(at, at->sought, NAN);
    }
    return fabs(*value) < at->tolerance ? 0.0 : *value;
}

/* NaN if there is none in [0, 1]. */
static double critical_control(search *at, im_run orders)
{
    at->sought = orders;
    at->ends[0] = at->ends[1] = NAN;
    return surplus_with_control(1.0, at) < -SURFACE_TOLERANCE
               ? NAN
               : im_root_between(surplus_with_control, at, 0.0, 1.0);
}

static double surplus_with_factor(double factor, void *context)
{
    const search *at = context;
    for (size_t n = 0; n < at->model->orders; n++) {
        at->model->order[n].control->scale = factor;
    }
    const double value = surplus(at);
    for (size_t n = 0; n < at->model->orders; n++) {
        at->model->order[n].control->scale = 1.0;
    }
    return value;
}

/* Where the surface (48) is met along each axis within [0, 1]. */
static void report_controls(search *at, im_result *result)
{
    const size_t orders = at->model->orders;
    double *controls =
        im_record_reserve(&result->record, im_vector(orders, NULL, "1"), "critical/control");
    bool any = false;
    for (size_t n = 0; controls != NULL && n < orders; n++) {
        controls[n] = critical_control(at, (im_run){n, 1});
        if (!isnan(controls[n])) {
            any = true;
            im_notes_add(&result->notes, IM_REMARK,
                         "critical fertility (48): growth is zero at beta_%zu = %.8g, with the "
                         "other controls as they are",
                         n + 1, controls[n]);
        }
    }
    if (!any) {
        im_notes_add(&result->notes, IM_REMARK,
                     "critical fertility (48): no one control between 0 and 1 makes growth zero");
    }
}

/* Where it is met along the ray through the present policy. */
static void report_factor(search *at, im_result *result)
{
    const double root = im_root_of_factor(surplus_with_factor, at, 1e6);
    at->model->run.fastest = 0.0;
    if (!isnan(root)) {
        surplus_with_factor(root, at);
    }
    const double factor = im_renewal_is_resolved(&at->model->run) ? root : NAN;
    if (!isnan(factor)) {
        im_notes_add(&result->notes, IM_REMARK,
                     "growth is zero with every control multiplied by %.8g", factor);
    }
    im_record_number(&result->record, factor, "1", "critical/factor");
}

/* Figure 1: over beta_1 and beta_2, the control that all later orders must share. With two orders
 * it is a curve over beta_1. */
static void report_surface(search *at, im_result *result)
{
    im_record *record = &result->record;
    const size_t orders = at->model->permitted;
    const size_t axes = orders > SURFACE_AXES ? SURFACE_AXES : 1;
    const im_layout layout = axes == 1 ? im_vector(SURFACE_POINTS, "critical/beta_1", "1")
                                       : im_matrix(SURFACE_POINTS, "critical/beta_1",
                                                   SURFACE_POINTS, "critical/beta_2", "1");
    double *surface = im_record_reserve(record, layout, "critical/surface");
    at->tolerance = SURFACE_TOLERANCE;
    size_t found = 0;
    for (size_t i = 0; surface != NULL && i < im_layout_length(&layout); i++) {
        for (size_t axis = axes, rest = i; axis-- > 0; rest /= SURFACE_POINTS) {
            set_control(at, (im_run){axis, 1},
                        (double)(rest % SURFACE_POINTS + 1) / SURFACE_POINTS);
        }
        surface[i] = critical_control(at, (im_run){axes, orders - axes});
        found += isnan(surface[i]) ? 0 : 1;
    }
    set_control(at, (im_run){0, axes}, NAN);
    for (size_t axis = 0; axis < axes; axis++) {
        im_record_axis(record, 1.0 / SURFACE_POINTS, 1.0 / SURFACE_POINTS, SURFACE_POINTS, "1",
                       "critical/beta_%zu", axis + 1);
    }
    im_record_integer(record, (long)orders, "critical/last_order");
    im_notes_add(&result->notes, IM_REMARK,
                 "the surface of critical fertilities passes over %zu of %zu points of %s", found,
                 im_layout_length(&layout), axes == 1 ? "beta_1" : "(beta_1, beta_2)");
}

void im_parity_report_critical(im_parity *model, im_result *result)
{
    const size_t cells = model->run.grid.ages - 1;
    search at = {.model = model,
                 .strength = model->order[0].natural->scale,
                 .daughters = im_pool_doubles(&result->record.pool, cells)};
    if (at.daughters == NULL) {
        return;
    }
    im_parity_reproduction(model, 0.0); /* brings the rates to the census */
    for (size_t n = 0; n < model->orders; n++) {
        const im_run fertile = model->order[n].natural->support;
        const size_t end = fertile.first + fertile.count;
        at.cells = end > cells ? cells : end > at.cells ? end : at.cells;
    }
    report_controls(&at, result);
    report_factor(&at, result);
    if (model->permitted > 1) {
        report_surface(&at, result);
    }
}
