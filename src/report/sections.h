/* The parts of a report. Each writes nothing if the result lacks what it shows. */
#ifndef IM_REPORT_SECTIONS_H
#define IM_REPORT_SECTIONS_H

#include "report/page.h"

/* rates.c */
void im_report_hazard(im_page *page);
void im_report_data_share(im_page *page);
void im_report_survival(im_page *page);
/* What to call the table under "comparison". */
const char *im_comparison_name(const im_source *source);

/* censuses.c */
void im_report_pyramids(im_page *page);
void im_report_survival_ratios(im_page *page);
/* The first (0) or second (1) census, as a date or a time of the model. */
const char *im_census_date(im_page *page, size_t which);

/* diagnostics.c */
void im_report_residuals(im_page *page);
void im_report_iterates(im_page *page);
void im_report_convergence(im_page *page);
void im_report_smoothing(im_page *page);

/* tables.c */
void im_report_summary(im_page *page);
void im_report_life_tables(im_page *page);
void im_report_options(im_page *page);

/* equilibrium.c */
void im_report_equilibrium_states(im_page *page);

/* study.c */
void im_report_study(im_page *page);

#endif
