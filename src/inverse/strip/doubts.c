#include "inverse/strip/doubts.h"

#include "demography/life_table.h"

#include <math.h>

/* A cohort beside one of this size does not die out by chance. */
static const double MANY = 30.0;

static void doubt_gaps(const im_estimate *estimate, const bool *missing, im_notes *notes)
{
    const im_increments *increments = &estimate->increments;
    for (size_t i = 1; i < increments->count; i++) {
        const im_increment *before = &increments->item[i - 1];
        size_t first = im_first_node_from(before->age, increments->spacing) + 1;
        size_t last = im_first_node_from(increments->item[i].age, increments->spacing) - 1;
        while (first <= last && missing[first]) {
            first++;
        }
        while (first <= last && missing[last]) {
            last--;
        }
        if (first <= last && before->survivors > MANY) {
            im_notes_add(notes, IM_WARNING,
                         "the %s cohorts aged %g to %g are empty in the census or the history, "
                         "unlike their neighbours; they are left out",
                         im_sex_name(estimate->sex), (double)first * increments->spacing,
                         (double)last * increments->spacing);
            return;
        }
    }
}

static void doubt_signal(const im_estimate *estimate, im_notes *notes)
{
    const im_increments *increments = &estimate->increments;
    size_t hidden = 0;
    for (size_t i = 0; estimate->is_smooth && i < increments->count; i++) {
        const double fitted = increments->item[i].value - estimate->smooth.residual[i];
        const bool is_sizeable = increments->item[i].survivors > 1.0;
        hidden +=
            is_sizeable && fabs(fitted) < estimate->noise * sqrt(increments->item[i].variance);
    }
    if (4 * hidden > increments->count) {
        im_notes_add(notes, IM_WARNING,
                     "noise exceeds the deaths in %.0f%% of the %s cohorts; there the smoothing "
                     "decides the hazard, and only its band says what the census shows",
                     100.0 * (double)hidden / (double)increments->count,
                     im_sex_name(estimate->sex));
    }
}

void im_doubt_hazard(im_grid grid, const im_estimate *estimate, const double *hazard,
                     const bool *missing, im_notes *notes)
{
    const char *sex = im_sex_name(estimate->sex);
    size_t unknown = 0;
    for (size_t i = 0; i + 1 < grid.ages; i++) {
        unknown += isnan(hazard[i]) ? 1 : 0;
    }
    if (!im_born_in_interval(&estimate->increments, 0)) {
        im_notes_add(notes, IM_WARNING,
                     "no %s births reach the census, so eq. (40) has no first strip: %s", sex,
                     estimate->is_smooth ? "only the smoothing separates ages within an interval"
                                         : "nothing can be recovered without smoothing");
    } else if (unknown > 0) {
        im_notes_add(
            notes, IM_REMARK,
            "the %s hazard is unknown at %zu of the ages, for want of people in the census "
            "or the history",
            sex, unknown);
    }
    doubt_gaps(estimate, missing, notes);
    doubt_signal(estimate, notes);
}

void im_doubt_life_table(const im_life_table *table, int sex, im_notes *notes)
{
    const double share = table->rows > 0 ? table->column[IM_LX][table->rows - 1] / IM_RADIX : 0.0;
    if (share > 0.1 && table->rows > 10) {
        im_notes_add(notes, IM_WARNING,
                     "the %s life table ends at age %g with %.0f%% still alive, so ex %s",
                     im_sex_name(sex), table->column[IM_AGE][table->rows - 1], 100.0 * share,
                     isnan(table->column[IM_EX][table->rows - 1])
                         ? "is unknown"
                         : "counts only the years up to its age limit");
    }
}
