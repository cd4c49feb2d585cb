/* The growth index and the net reproduction: Chan & Guo (1991), Theorem 3. */
#include "model/parity/critical.h"
#include "model/parity/indices.h"
#include "model/steady/steady.h"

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
    im_parity_report_critical(model, result);
    return IM_OK;
}
