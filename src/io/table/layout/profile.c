#include "io/table/labels/number.h"
#include "io/table/layout/columns.h"

/* Runs of neighbouring rows, spread evenly over the table. */
enum { RUNS = 23, RUN_LENGTH = 12 };

/* What a column held last, so that a label that repeats is read once. */
typedef struct {
    const char *text;
    im_profile tally; /* of that one cell */
    im_age age;
} last_cell;

static void tally_date(im_profile *tally, const im_period *period)
{
    tally->dates = 1;
    tally->days = period->month > 0 || period->quarter > 0;
    tally->decimal_years = period->fraction > 0;
    tally->spans = period->last_year > 0;
}

static im_age tally_text(im_profile *tally, const char *text)
{
    const im_facets facets = im_facets_parse(text);
    const bool plain = !facets.has_more;
    const bool aged = facets.age.kind != IM_AGE_NONE;
    tally->worded_ages = im_age_has_bounds(facets.age) && !facets.age.guessed;
    tally->ages = aged && !facets.age.guessed;
    tally->loose_ages = im_age_parse(text).kind != IM_AGE_NONE || aged;
    tally->totals = facets.is_total && facets.sex == IM_NO_SEX && !aged;
    tally->sexes =
        (facets.sex != IM_NO_SEX || (facets.sex_letter != '\0' && plain)) && !tally->worded_ages;
    tally->measures = facets.measure != IM_UNSTATED && plain;
    tally->months = facets.period.year == 0 && facets.period.month > 0 && plain;
    if (facets.period.year != 0) {
        tally_date(tally, &facets.period);
    }
    return facets.age;
}

static last_cell read_cell(const char *text)
{
    last_cell cell = {text, {.filled = 1, .bytes = strlen(text)}, {.kind = IM_AGE_NONE}};
    const im_value_kind kind = im_value_classify(text);
    cell.tally.codes = text[1] == '\0' ? im_sex_code_bit((char)(text[0] | ' ')) : 0;
    im_period period;
    cell.tally.like_dates =
        im_period_of_serial(text, &period) || (im_is_digit(text[0]) && strchr(text, '/') != NULL);
    if (kind == IM_VALUE_NUMBER) {
        cell.age = im_age_parse(text);
        cell.tally.numbers = 1;
        cell.tally.ages = cell.tally.loose_ages = cell.age.kind != IM_AGE_NONE;
        if (im_period_parse(text, &period, NULL)) {
            tally_date(&cell.tally, &period);
        }
    } else if (kind == IM_VALUE_TEXT) {
        cell.age = tally_text(&cell.tally, text);
    } else {
        cell.tally.marks = 1;
    }
    return cell;
}

static void add_tally(im_profile *profile, const im_profile *tally)
{
    profile->filled += tally->filled;
    profile->numbers += tally->numbers;
    profile->marks += tally->marks;
    profile->ages += tally->ages;
    profile->worded_ages += tally->worded_ages;
    profile->loose_ages += tally->loose_ages;
    profile->dates += tally->dates;
    profile->like_dates += tally->like_dates;
    profile->days += tally->days;
    profile->decimal_years += tally->decimal_years;
    profile->spans += tally->spans;
    profile->months += tally->months;
    profile->sexes += tally->sexes;
    profile->measures += tally->measures;
    profile->totals += tally->totals;
    profile->bytes += tally->bytes;
    profile->codes |= tally->codes;
}

static void add_cell(im_profile *profile, last_cell *last, const char *text)
{
    if (last->text == NULL || strcmp(last->text, text) != 0) {
        const last_cell next = read_cell(text);
        if (im_age_has_bounds(last->age) && im_age_has_bounds(next.age)) {
            profile->rising_ages += next.age.lower > last->age.lower;
            profile->falling_ages += next.age.lower < last->age.lower;
        }
        profile->changes++;
        *last = next;
    }
    add_tally(profile, &last->tally);
}

void im_table_profile(im_table *table)
{
    last_cell *last = im_pool_alloc(&table->pool, table->width, sizeof *last);
    const size_t rows = table->frame.last + 1 - table->frame.first;
    const size_t sampled = rows < (size_t)RUNS * RUN_LENGTH ? rows : (size_t)RUNS * RUN_LENGTH;
    for (size_t i = 0; last != NULL && i < sampled; i++) {
        const size_t row = table->frame.first + i + i / RUN_LENGTH * (rows - sampled) / (RUNS - 1);
        if (im_sheet_filled(table->sheet, row) < 2) {
            continue;
        }
        im_cell cell = im_first_cell(table->sheet, row);
        for (; cell.text != NULL && cell.column < table->width; im_next_cell(&cell)) {
            if (cell.text[0] != '\0') {
                add_cell(&table->column[cell.column].profile, &last[cell.column], cell.text);
            }
        }
    }
}
