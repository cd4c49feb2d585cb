#include "model/findings.h"

#include <math.h>

const char *im_listed(const double *values, size_t count, im_pool *pool)
{
    const char *text = "";
    for (size_t i = 0; i < count && text != NULL; i++) {
        text = im_pool_format(pool, "%s%s%.7g", text, i > 0 ? ", " : "", values[i]);
    }
    return text != NULL ? text : "";
}

void im_report_equilibrium(const im_totals *totals, im_result *result)
{
    im_record *record = &result->record;
    im_record_integer(record, 1, "@exists");
    im_record_number(record, totals->growth, "1/year", "growth_rate");
    im_record_array(record, totals->population, im_vector(totals->groups, NULL, "persons"),
                    "population");
    im_record_array(record, totals->births, im_vector(totals->lines, NULL, "persons/year"),
                    "births");
    if (totals->growth != 0.0) {
        im_notes_add(&result->notes, IM_REMARK, "exponential state, growth rate %.8g per year",
                     totals->growth);
    } else {
        im_notes_add(&result->notes, IM_REMARK, "stationary state");
    }
    im_notes_add(&result->notes, IM_REMARK, "people: %s; births per year: %s",
                 im_listed(totals->population, totals->groups, &record->pool),
                 im_listed(totals->births, totals->lines, &record->pool));
}

void im_report_no_equilibrium(const char *reason, im_result *result)
{
    im_record_integer(&result->record, 0, "@exists");
    im_record_number(&result->record, NAN, "1/year", "growth_rate");
    im_notes_add(&result->notes, IM_REMARK, "no equilibrium but the empty one: %s", reason);
}
