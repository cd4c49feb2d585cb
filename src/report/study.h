/* What the figures and the tables of a study share. Its cases fall into series, within which only
 * the first varied option changes. An older file has fewer arrays. */
#ifndef IM_REPORT_STUDY_H
#define IM_REPORT_STUDY_H

#include "report/page.h"

typedef struct {
    im_page *page;
    const char *varied;
    size_t count, series_count;
    size_t *series; /* by case */
    bool *failed;   /* by case: some replicate was not solved */
    bool *has_fit;  /* by series: its stored slopes keep clear of the failed cases */
    im_values x;    /* by case: the option's value or, if it is a word, its place in the list */
    im_axis axis;
} im_study_view;

const char *im_study_case_label(const im_study_view *study, size_t index);
const char *im_study_series_label(const im_study_view *study, size_t series);

/* SEX/FOLDER/NAME, or SEX/NAME if the folder is NULL. Of a NAME that ends in "_by_band", one
 * column. */
im_values im_study_values(const im_study_view *study, int sex, const char *folder, const char *name,
                          size_t column);

/* By series. */
im_values im_study_slopes(const im_study_view *study, int sex, const char *name, size_t column);

/* "1–15": the ages of a band. NULL past the last. */
const char *im_study_band(const im_study_view *study, size_t band);

/* NULL past the last. */
const char *im_study_indicator(const im_study_view *study, size_t index);

static inline bool im_is_expectancy(const char *indicator)
{
    return indicator[0] == 'e';
}

/* study_figures.c */
void im_study_plot_indicators(const im_study_view *study);
void im_study_plot_hazard(const im_study_view *study);
void im_study_plot_bands(const im_study_view *study, bool with_widths);
void im_study_plot_sweeps(const im_study_view *study);

/* study_tables.c */
void im_study_list_outcomes(const im_study_view *study);
void im_study_list_indicator(const im_study_view *study, const char *name, bool is_exact);
void im_study_list_errors(const im_study_view *study, int sex);
void im_study_list_orders(const im_study_view *study, int sex);
void im_study_list_spread(const im_study_view *study, int sex);

#endif
