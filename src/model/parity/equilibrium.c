/* The growth index and the critical fertility: Chan & Guo (1991), Theorems 3 and 4. */
#include "model/parity/indices.h"
#include "model/steady/steady.h"
#include "numerics/root.h"

#include <math.h>

typedef struct {
    im_parity *model;
    size_t order;
} one_order;

/* -G of (44), with the control of one order replaced by a constant. */
static double surplus_with_control(double control, void *context)
{
    const one_order *at = context;
    const im_birth_order *order = &at->model->order[at->order];
    const double scale = order->natural->scale;
    order->natural->scale *= control;
    order->natural->factor = order->control->factor;
    const double daughters = im_parity_reproduction(at->model, 0.0);
    order->natural->factor = order->control;
    order->natural->scale = scale;
    return daughters - 1.0;
}

/* The same, with every control multiplied by a factor. */
static double surplus_with_factor(double factor, void *context)
{
    im_parity *model = context;
    for (size_t n = 0; n < model->orders; n++) {
        model->order[n].control->scale = factor;
    }
    const double daughters = im_parity_reproduction(model, 0.0);
    for (size_t n = 0; n < model->orders; n++) {
        model->order[n].control->scale = 1.0;
    }
    return daughters - 1.0;
}

/* Where the surface (48) is met along each axis within [0, 1], and along the ray through the
 * present policy. */
static void report_critical_fertility(im_parity *model, im_result *result)
{
    double *controls = im_pool_doubles(&result->record.pool, model->orders);
    bool any = false;
    for (size_t n = 0; controls != NULL && n < model->orders; n++) {
        controls[n] = im_root_between(surplus_with_control, &(one_order){model, n}, 0.0, 1.0);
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
    const double root = im_root_of_factor(surplus_with_factor, model, 1e6);
    const double factor = im_renewal_is_resolved(&model->run) ? root : NAN;
    if (!isnan(factor)) {
        im_notes_add(&result->notes, IM_REMARK,
                     "growth is zero with every control multiplied by %.8g", factor);
    }
    im_record_array(&result->record, controls, im_vector(model->orders, NULL, "1"),
                    "critical/control");
    im_record_number(&result->record, factor, "1", "critical/factor");
}

im_status im_parity_equilibrium(im_renewal *run, im_result *result, im_error *error)
{
    im_parity *model = (im_parity *)run;
    im_steady steady; /* its growth rate is the real root of F (39) */
    const im_status status = im_steady_report(run, &steady, result, error);
    if (status != IM_OK) {
        return status;
    }
    if (steady.outcome == IM_STEADY_FOUND) {
        im_parity_record_indices(model, &result->record, &result->notes);
    }
    const double daughters = im_parity_reproduction(model, 0.0);
    im_record_number(&result->record, daughters, "1", "net_reproduction");
    im_notes_add(&result->notes, IM_REMARK, "net reproduction, 1 - F(0): %.6g daughters",
                 daughters);
    report_critical_fertility(model, result);
    return IM_OK;
}
