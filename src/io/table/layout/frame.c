/* A table is found by its first row of data. Its header is the rows above that it takes to tell
 * the columns apart, and it ends where another header begins. */
#include "io/table/layout/frame.h"

#include "io/table/capacity.h"
#include "io/table/labels/number.h"
#include "io/table/labels/vocabulary.h"
#include "io/table/labels/words.h"
#include "io/table/layout/survey.h"

#include <stdlib.h>

enum { MOST_SECTION_ROWS = 10, COMPARED_COLUMNS = 64 };

static const char *cell_at(const im_sheet *sheet, size_t row, size_t column)
{
    im_cell cell = im_first_cell(sheet, row);
    while (cell.text != NULL && cell.column < column) {
        im_next_cell(&cell);
    }
    return cell.text != NULL ? cell.text : "";
}

static bool describes_series(const im_sheet *sheet, size_t row)
{
    const im_words words = im_words_of(im_first_cell(sheet, row).text);
    return im_words_are(&words, IM_SERIES_NOTES) && im_survey_row(sheet, row).names == 0;
}

/* Headings of sections, numbers of columns and notes on series lie between a header and its data.
 * `indent` is the number of blank cells that the data start with. */
static bool lies_under_header(const im_sheet *sheet, size_t row, size_t indent)
{
    if (im_sheet_filled(sheet, row) == 1 || describes_series(sheet, row)) {
        return true;
    }
    const im_survey survey = im_survey_row(sheet, row);
    return survey.counts_columns || (im_sheet_row(sheet, row).cells <= indent && survey.names == 0);
}

/* The last row of the header over a row; `row` if there is none. */
static size_t header_above(const im_sheet *sheet, size_t from, size_t row, size_t indent)
{
    for (size_t above = row; above > from && row - above <= MOST_SECTION_ROWS; above--) {
        if (!lies_under_header(sheet, above - 1, indent)) {
            return above - 1;
        }
    }
    return row > from && im_sheet_row(sheet, row - 1).cells > 1 ? row - 1 : row;
}

/* Rows that have numbers and yet are not data: "Table  3", "year,sex,age,0", "sex,0,1,2,3". */
static bool is_numbered_heading(const im_survey *survey, bool has_header)
{
    const bool key_and_value = !survey->lead_is_label && survey->filled == 2;
    const bool one_numbered_column =
        !survey->lead_is_label && survey->names > 1 && survey->numbers == 1;
    const bool ages_across =
        survey->counts_ages && (survey->names > 0 || survey->numbers > 10 || !has_header);
    return key_and_value || one_numbered_column || ages_across || survey->counts_columns;
}

static bool is_data(const im_sheet *sheet, size_t above, size_t row, const im_survey *survey)
{
    if (survey->filled < 2 || is_numbered_heading(survey, above < row) ||
        describes_series(sheet, row)) {
        return false;
    }
    if (survey->numbers > survey->years || (survey->marks > 0 && survey->lead_is_label)) {
        return true;
    }
    if (survey->names > 0 || survey->ages > 1) {
        return false;
    }
    /* What is left has no number but years: a row of headings, or counts of about two thousand. */
    const bool under_name = above < row && im_is_key_name(cell_at(sheet, above, survey->lead));
    if (survey->numbers + survey->marks == 0) {
        return survey->ages == 1 && under_name && survey->lead == 0;
    }
    return survey->ages == 1 || (survey->lead_is_number && survey->lead == 0) ||
           (under_name && (survey->lead == 0 || survey->marks > 0));
}

static bool has_repeats(const char *const *cells, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (cells[i][0] != '\0' && strcmp(cells[i], cells[j]) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the row over the header so far is a part of it, rather than a title. */
static bool extends_header(const im_sheet *sheet, const im_frame *frame)
{
    const char *upper[COMPARED_COLUMNS];
    const char *top[COMPARED_COLUMNS];
    const char *data[COMPARED_COLUMNS];
    im_sheet_cells(sheet, frame->header - 1, upper, COMPARED_COLUMNS);
    im_sheet_cells(sheet, frame->header, top, COMPARED_COLUMNS);
    im_sheet_cells(sheet, frame->first, data, COMPARED_COLUMNS);
    const size_t upper_cells = im_sheet_row(sheet, frame->header - 1).cells;
    const size_t top_cells = im_sheet_row(sheet, frame->header).cells;
    if (upper_cells == 1 || sheet->delimiter == ' ') {
        return false;
    }
    bool headless = false; /* a column of data, without a heading, that the upper row would give */
    for (size_t i = 0; i < COMPARED_COLUMNS; i++) {
        const bool is_name = im_is_key_name(upper[i]) && (i > 0 || upper_cells > 2);
        headless =
            headless || (top[i][0] == '\0' && upper[i][0] != '\0' && data[i][0] != '\0' &&
                         (is_name || (i > 0 && im_value_classify(data[i]) != IM_VALUE_TEXT)));
    }
    const bool is_key_and_value =
        upper[0][0] != '\0' && top[0][0] != '\0' && im_sheet_filled(sheet, frame->header - 1) == 2;
    const bool repeats = has_repeats(top, COMPARED_COLUMNS) || top_cells > COMPARED_COLUMNS;
    return headless || (repeats && !is_key_and_value);
}

static bool is_row_number(const im_sheet *sheet, size_t row, long number)
{
    char *end = NULL;
    return row < sheet->rows && strtol(cell_at(sheet, row, 0), &end, 10) == number && *end == '\0';
}

/* R leaves out the heading of its row names, and aligned text cannot show a blank one. */
static bool lacks_first_heading(const im_sheet *sheet, const im_frame *frame)
{
    const size_t headings = im_sheet_row(sheet, frame->header).cells;
    const char *corner = cell_at(sheet, frame->header, 0);
    const bool numbered =
        is_row_number(sheet, frame->first, 1) && is_row_number(sheet, frame->first + 1, 2);
    return headings + 1 == im_sheet_row(sheet, frame->first).cells && corner[0] != '\0' &&
           (numbered || (sheet->delimiter == ' ' && !im_is_key_name(corner))) &&
           im_value_classify(cell_at(sheet, frame->first, headings)) != IM_VALUE_TEXT;
}

/* That of the header, and of any labels that end the rows without a heading. */
static size_t find_width(const im_sheet *sheet, const im_frame *frame)
{
    size_t width = 0;
    for (size_t row = frame->header; row < frame->body; row++) {
        const size_t cells = im_sheet_row(sheet, row).cells + frame->shift;
        width = cells > width ? cells : width;
    }
    for (im_cell cell = im_first_cell(sheet, frame->first); cell.text != NULL;
         im_next_cell(&cell)) {
        width += cell.column == width && sheet->delimiter != ' ' && strlen(cell.text) > 2 &&
                 im_value_classify(cell.text) == IM_VALUE_TEXT;
    }
    return width;
}

static void outline_header(const im_sheet *sheet, size_t from, im_frame *frame)
{
    frame->shift = lacks_first_heading(sheet, frame);
    frame->body = frame->header + 1;
    if (frame->body < frame->first && im_is_key_name(cell_at(sheet, frame->body, 0))) {
        frame->body++; /* the name of the first column, on a row of its own */
    }
    while (frame->header > from && frame->body - frame->header < IM_MOST_HEADER_ROWS &&
           frame->shift == 0 && extends_header(sheet, frame)) {
        frame->header--;
    }
    frame->width = find_width(sheet, frame);
}

/* Some files repeat the names of their dimensions on every row of data. */
static bool has_new_name(const im_sheet *sheet, const im_frame *frame, size_t row)
{
    im_cell usual = im_first_cell(sheet, frame->first);
    for (im_cell cell = im_first_cell(sheet, row); cell.text != NULL; im_next_cell(&cell)) {
        if ((usual.text == NULL || strcmp(usual.text, cell.text) != 0) &&
            im_is_key_name(cell.text)) {
            return true;
        }
        im_next_cell(&usual);
    }
    return false;
}

static bool starts_another_header(const im_sheet *sheet, const im_frame *frame, size_t row)
{
    const im_survey survey = im_survey_row(sheet, row);
    if (survey.filled < 2 || survey.ages == 1) {
        return false;
    }
    const char *corner = frame->body > frame->header ? cell_at(sheet, frame->body - 1, 0) : "";
    const bool same_corner = corner[0] != '\0' && strcmp(corner, cell_at(sheet, row, 0)) == 0;
    return same_corner || (survey.has_male && survey.has_female && survey.numbers == 0) ||
           ((survey.filled > 2 || frame->last < frame->first + 2) &&
            has_new_name(sheet, frame, row));
}

static void outline_body(const im_sheet *sheet, im_frame *frame)
{
    frame->last = frame->first;
    for (frame->end = frame->first + 1; frame->end < sheet->rows; frame->end++) {
        if (im_row_has_values(sheet, frame->end)) {
            frame->last = im_sheet_row(sheet, frame->end).cells > 1 ? frame->end : frame->last;
        } else if (starts_another_header(sheet, frame, frame->end)) {
            break;
        }
    }
    /* The upper rows of the next header are not this table's, even if they hold years. */
    while (frame->end < sheet->rows && frame->end > frame->last + 1 &&
           im_survey_row(sheet, frame->end - 1).ages != 1) {
        frame->end--;
    }
}

bool im_frame_find(const im_sheet *sheet, size_t from, bool bare, im_frame *frame)
{
    for (size_t row = from; row < sheet->rows && row - from <= IM_MOST_TITLE_ROWS; row++) {
        const im_survey survey = im_survey_row(sheet, row);
        const size_t above = survey.filled > 1 ? header_above(sheet, from, row, survey.lead) : row;
        if (!is_data(sheet, above, row, &survey) || (above == row && !bare && row > from)) {
            continue;
        }
        *frame = (im_frame){.header = above, .body = row, .first = row};
        if (above < row) {
            outline_header(sheet, from, frame);
        } else {
            frame->width = im_sheet_row(sheet, row).cells;
        }
        outline_body(sheet, frame);
        return true;
    }
    return false;
}
