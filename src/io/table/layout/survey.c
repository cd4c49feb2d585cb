#include "io/table/layout/survey.h"

#include "io/table/capacity.h"
#include "io/table/labels/facets.h"
#include "io/table/labels/number.h"

#include <stdlib.h>

enum { SHORTEST_RUN = 4 };

/* Follows the numbers of a row, to tell whether they are a run of ages. */
typedef struct {
    size_t count;
    long last;
    bool broken;
} age_run;

static void extend_run(age_run *run, const char *text)
{
    char *end = NULL;
    const long age = strtol(text, &end, 10);
    const bool in_range = *end == '\0' && age >= 0 && age <= IM_OLDEST_LABEL;
    const long step = in_range ? age - run->last : 0;
    const bool follows =
        run->count == 0 || step == 1 || step == 5 || step == 10 || (step == 4 && run->last == 1);
    run->broken = run->broken || !in_range || !follows;
    run->last = in_range ? age : 0;
    run->count++;
}

static bool is_run(const age_run *run)
{
    return !run->broken && run->count >= SHORTEST_RUN;
}

static bool is_year(const char *number)
{
    im_period period;
    return strlen(number) >= 4 && (number[0] == '1' || number[0] == '2') &&
           strspn(number, "0123456789") == 4 && im_period_parse(number, &period, NULL);
}

bool im_is_key_name(const char *text)
{
    const im_role role = im_role_of_name(text);
    return role == IM_ROLE_AGE || role == IM_ROLE_SEX || role == IM_ROLE_TIME ||
           role == IM_ROLE_MONTH || role == IM_ROLE_REGION;
}

bool im_row_has_values(const im_sheet *sheet, size_t row)
{
    age_run run = {0};
    for (im_cell cell = im_first_cell(sheet, row); cell.text != NULL; im_next_cell(&cell)) {
        const im_value_kind kind = im_value_classify(cell.text);
        if (kind == IM_VALUE_NUMBER && !is_year(cell.text)) {
            extend_run(&run, cell.text);
        }
        if (run.broken || (cell.column > 0 && (kind == IM_VALUE_NIL || kind == IM_VALUE_MISSING) &&
                           !im_is_key_name(cell.text))) {
            return true;
        }
    }
    return run.count > 0 && !is_run(&run);
}

static bool survey_text(im_survey *survey, const char *text)
{
    const im_facets facets = im_facets_parse(text);
    survey->ages += im_age_has_bounds(facets.age) && !facets.age.guessed;
    survey->has_male = survey->has_male || facets.sex == IM_MALE || facets.sex_letter == 'm';
    survey->has_female = survey->has_female || facets.sex == IM_FEMALE || facets.sex_letter == 'f';
    const bool says_something = facets.age.kind != IM_AGE_NONE || facets.period.year != 0 ||
                                facets.sex != IM_NO_SEX || facets.sex_letter || facets.is_total;
    return says_something && (!facets.has_more || im_is_digit(text[0]));
}

static bool is_column_number(const im_cell *cell, size_t place)
{
    return strtoul(cell->text + (cell->text[0] == '('), NULL, 10) == place &&
           strlen(cell->text) <= 4;
}

im_survey im_survey_row(const im_sheet *sheet, size_t row)
{
    im_survey survey = {.counts_columns = true};
    age_run run = {0};
    for (im_cell cell = im_first_cell(sheet, row); cell.text != NULL; im_next_cell(&cell)) {
        const im_value_kind kind = im_value_classify(cell.text);
        if (kind == IM_VALUE_EMPTY) {
            continue;
        }
        bool is_label = kind == IM_VALUE_NUMBER;
        if (kind == IM_VALUE_NUMBER) {
            survey.numbers++;
            survey.years += is_year(cell.text);
            extend_run(&run, cell.text);
        } else if (im_is_key_name(cell.text)) {
            survey.names++;
        } else if (kind == IM_VALUE_TEXT) {
            is_label = survey_text(&survey, cell.text);
        } else {
            survey.marks++;
        }
        if (survey.filled++ == 0) {
            survey.lead = cell.column;
            survey.lead_is_label = is_label;
            survey.lead_is_number = kind == IM_VALUE_NUMBER;
        }
        survey.counts_columns = survey.counts_columns && is_column_number(&cell, survey.filled);
    }
    survey.counts_ages = is_run(&run);
    survey.counts_columns = survey.counts_columns && survey.filled >= SHORTEST_RUN;
    return survey;
}
