/* An outside estimate of total net migration. The prior's terms for migration spread it by age. */
#include "inverse/fit/observations/estimates.h"
#include "inverse/fit/observations/measures.h"

double im_migration_bearing(const im_outside_estimate *estimate, const im_count_series *series,
                            size_t index)
{
    return im_estimate_is_counted(estimate, &series->interval[index])
               ? im_bearing_by_period(estimate, series, index)
               : 0.0;
}

const char *im_migration_conflict(const im_outside_estimate *estimate,
                                  const im_fit_options *options)
{
    return options->closed && estimate->value != 0.0 ? "--closed says that nobody migrated" : NULL;
}

im_prediction im_migration_observe(const im_intercensal *interval,
                                   const im_weighed_estimate *estimate,
                                   const im_linearisation *about)
{
    (void)about;
    return (im_prediction){.value = im_describe_migration(interval, estimate->given->sex,
                                                          &interval->design, estimate->row)};
}
