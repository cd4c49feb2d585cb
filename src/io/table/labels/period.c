/* A label is reduced to a shape, with one letter for each word, and looked up in a table. */
#include "io/table/labels/period.h"

#include "io/table/labels/number.h"
#include "io/table/labels/vocabulary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_YEAR = 1500, LAST_YEAR = 2300, MOST_WORDS = 200 };

/* Y a year, n a number of one or two digits, M a month's name, Q and m the marks of a quarter and
 * a month, - what joins numbers, t "to", w anything else. */
typedef struct {
    char letters[MOST_WORDS + 1];
    int number[MOST_WORDS];
    const char *word[MOST_WORDS];
} shape;

/* What each word gives: y year, l last year, m month, d day, q quarter, a day or month,
 * s month or last year, t the mark of a change of territory. */
typedef struct {
    const char *letters, *parts;
} pattern;

static const pattern DATED[] = {
    {"n-n-Y", "a a y"}, {"Y-n-n", "y m d"}, {"Y-Y", "y l"}, {"YtY", "y l"}, {"nMY", "dmy"},
    {"MnY", "mdy"},     {"YMn", "ymd"},     {"YnM", "ydm"}, {"YQn", "y q"}, {"QnY", " qy"},
    {"Qn-Y", " q y"},   {"nQY", "q y"},     {"YnQ", "yq "}, {"Ymn", "y m"}, {"MY", "my"},
    {"YM", "ym"},       {"Y-n", "y s"},     {"n-Y", "m y"}, {"Y+", "yt"},   {"Y-", "yt"},
    {"Y", "y"},         {NULL, NULL},
};
static const pattern UNDATED[] = {
    {"nM", "dm"}, {"Mn", "md"}, {"M", "m"}, {"Qn", " q"}, {NULL, NULL}};

static char letter_of(const char *word, int *number)
{
    const size_t digits = strspn(word, "0123456789");
    if (digits > 0) {
        *number = digits <= 4 ? (int)strtol(word, NULL, 10) : 0;
        return (char)(digits <= 2                                     ? 'n'
                      : *number >= FIRST_YEAR && *number <= LAST_YEAR ? 'Y'
                                                                      : 'w');
    }
    if (strchr("-./+", *word) != NULL) {
        return (char)(*word == '+' ? '+' : '-');
    }
    for (*number = 1; *number <= 12; ++*number) {
        if (im_phrase_length(word, IM_MONTH_WORDS[*number - 1]) > 0) {
            return 'M';
        }
    }
    return (char)(im_phrase_length(word, IM_QUARTER_WORDS) > 0 ? 'Q'
                  : im_phrase_length(word, IM_MONTH_MARKS) > 0 ? 'm'
                  : im_phrase_length(word, IM_UNTIL_WORDS) > 0 ? 't'
                                                               : 'w');
}

static void find_shape(const im_words *words, shape *found)
{
    size_t count = 0;
    for (const char *word = words->text; *word && count < MOST_WORDS; word = im_next_word(word)) {
        if (im_phrase_length(word, IM_DATE_PADDING) == 0) {
            found->number[count] = 0;
            found->word[count] = word;
            found->letters[count] = letter_of(word, &found->number[count]);
            count++;
        }
    }
    found->letters[count] = '\0';
}

/* Dates with points are day first wherever they are written. */
static void order_day_and_month(im_period *period, bool dotted)
{
    const uint8_t first = period->day;
    const uint8_t second = period->month;
    if (second > 12) {
        *period = (im_period){
            .year = period->year, .month = first, .day = second, .order = IM_ORDER_MONTH_FIRST};
    } else if (first > 12) {
        period->order = IM_ORDER_DAY_FIRST;
    } else if (first != second && !dotted) {
        period->order = IM_ORDER_DOUBTFUL;
    }
}

static bool fill(const shape *found, size_t start, const char *parts, im_period *period)
{
    *period = (im_period){0};
    for (size_t i = 0; parts[i] != '\0'; i++) {
        const int number = found->number[start + i];
        const char part = parts[i];
        if (part == 'y') {
            period->year = (int16_t)number;
        } else if (part == 'l' || (part == 's' && number > 12)) {
            period->last_year = (int16_t)(part == 'l' ? number : period->year / 100 * 100 + number);
        } else if (part == 't') {
            period->territory = (int8_t)(*found->word[start + i] == '+' ? 1 : -1);
        } else if (part != ' ' && number == 0) {
            return false;
        } else if (part == 'd' || (part == 'a' && i == 0)) {
            period->day = (uint8_t)number;
        } else if (part == 'q') {
            period->quarter = (uint8_t)number;
        } else if (part != ' ') {
            period->month = (uint8_t)number;
        }
    }
    if (parts[0] == 'a') {
        order_day_and_month(period, *found->word[start + 1] == '.');
    }
    return im_period_is_possible(period) &&
           (period->territory == 0 || found->letters[start + 2] == '\0');
}

static bool take_pattern(im_words *words, const pattern *patterns, im_period *period)
{
    shape found;
    find_shape(words, &found);
    for (const pattern *form = patterns; form->letters != NULL; form++) {
        const char *match = strstr(found.letters, form->letters);
        if (match == NULL) {
            continue;
        }
        const size_t start = (size_t)(match - found.letters);
        const size_t length = strlen(form->letters);
        im_period read;
        if (fill(&found, start, form->parts, &read)) {
            im_words_cut(words, found.word[start], im_next_word(found.word[start + length - 1]));
            *period = read;
            return true;
        }
        if (length == 5) {
            return false; /* an impossible date is not a year with something beside it */
        }
    }
    return false;
}

bool im_period_take(im_words *words, im_period *period)
{
    return strpbrk(words->text, "12") != NULL && take_pattern(words, DATED, period);
}

bool im_period_take_day(im_words *words, im_period *period)
{
    if (im_words_take(words, IM_MID_YEAR_WORDS)) {
        *period = (im_period){0};
        im_period_set_fraction(period, 0.5);
        return true;
    }
    if (im_words_take(words, IM_END_OF_YEAR_WORDS) || im_words_take(words, "31 . 12")) {
        *period = (im_period){.month = 12, .day = 31};
        return true;
    }
    return take_pattern(words, UNDATED, period);
}

/* 2010, 2010.5, and the packed forms 201007 and 20100701. */
static bool period_of_number(double number, im_period *period)
{
    *period = (im_period){0};
    if (number >= FIRST_YEAR && number <= LAST_YEAR) {
        period->year = (int16_t)number;
        im_period_set_fraction(period, number - floor(number));
        return true;
    }
    if (number != floor(number) || number < FIRST_YEAR * 100 || number > LAST_YEAR * 10000) {
        return false;
    }
    long digits = (long)number;
    const bool has_day = digits >= FIRST_YEAR * 10000L;
    if (has_day) {
        period->day = (uint8_t)(digits % 100);
        digits /= 100;
    }
    if (digits / 100 > LAST_YEAR) {
        return false;
    }
    period->month = (uint8_t)(digits % 100);
    period->year = (int16_t)(digits / 100);
    return period->month > 0 && has_day == (period->day > 0) && im_period_is_possible(period);
}

bool im_period_parse(const char *text, im_period *period, im_words *rest)
{
    im_words words = {""};
    double number = NAN;
    bool found = false;
    if (im_value_parse(text, '.', &number) == IM_VALUE_NUMBER ||
        im_value_parse(text, ',', &number) == IM_VALUE_NUMBER) {
        found = period_of_number(number, period);
    } else {
        words = im_words_of(text);
        found = im_period_take(&words, period);
        im_period day;
        if (found && im_period_is_whole_years(period) && im_period_take_day(&words, &day)) {
            im_period_complete(period, &day);
        }
    }
    if (rest != NULL) {
        *rest = words;
    }
    return found;
}
