#include "io/table/labels/age.h"

#include "io/table/capacity.h"
#include "io/table/labels/number.h"
#include "io/table/labels/period.h"
#include "io/table/labels/vocabulary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_STRANGE_WORDS = 3, NO_REAL_LIMIT = 120 };

static const im_age NO_AGE = {.kind = IM_AGE_NONE};

typedef struct {
    size_t count;
    long number[2];
    size_t strange; /* words that are neither numbers nor padding */
} age_numbers;

static im_age age_from(im_age_kind kind, long lower, long upper)
{
    const bool possible = lower >= 0 && lower <= IM_OLDEST_LABEL &&
                          (kind != IM_AGE_RANGE || (upper > lower && upper <= IM_OLDEST_LABEL));
    return possible ? (im_age){(uint8_t)kind, (uint8_t)lower, (uint8_t)upper, false} : NO_AGE;
}

static im_age bare_age(double number)
{
    if (number == 998 || number == 999) {
        return (im_age){.kind = IM_AGE_CODE};
    }
    const bool whole = number == floor(number) && fabs(number) <= IM_OLDEST_LABEL;
    return whole ? age_from(IM_AGE_BOUND, (long)number, 0) : NO_AGE;
}

/* Reads a number in words, such as "eighty five". Returns its length, or 0. */
static size_t read_numeral(const char *word, long *number)
{
    const char *at = word;
    *number = 0;
    for (long room = 101; room > 1;) {
        const im_number_phrases *found = NULL;
        size_t length = 0;
        for (const im_number_phrases *numeral = IM_NUMERALS; numeral->phrases != NULL; numeral++) {
            const size_t matched = im_phrase_length(at, numeral->phrases);
            if (matched > length && numeral->number < (double)room) {
                found = numeral;
                length = matched;
            }
        }
        if (found == NULL) {
            break;
        }
        *number += (long)found->number;
        room = found->number == 100 ? 20 : found->number >= 20 ? 10 : 0;
        at = im_next_word(at + length);
    }
    return (size_t)(at - word);
}

static age_numbers find_numbers(const im_words *words)
{
    age_numbers found = {0};
    for (const char *word = words->text; *word != '\0';) {
        long number = im_is_digit(*word) ? strtol(word, NULL, 10) : 0;
        const size_t spelled = im_is_digit(*word) ? 0 : read_numeral(word, &number);
        if (im_is_digit(*word) || spelled > 0) {
            found.number[found.count > 0] = number < 10000 ? number : 10000;
            found.count++;
        } else {
            found.strange += im_phrase_length(word, IM_AGE_PADDING) == 0;
        }
        word = spelled > 0 ? word + spelled : im_next_word(word);
    }
    return found;
}

static im_age age_without_number(im_words words)
{
    if (im_words_have(&words, IM_OPEN_AGE_WORDS)) {
        return (im_age){.kind = IM_AGE_REST};
    }
    if (im_words_have(&words, IM_UNKNOWN_WORDS)) {
        return (im_age){.kind = IM_AGE_UNKNOWN};
    }
    if (im_words_are(&words, IM_INFANT_WORDS)) {
        return age_from(IM_AGE_RANGE, 0, 1);
    }
    const bool total = im_words_take(&words, IM_TOTAL_WORDS);
    im_words_take(&words, IM_ROLE_NAMES[IM_ROLE_AGE]);
    im_words_take(&words, IM_NAME_PADDING);
    im_words_take(&words, IM_AGE_PADDING);
    return total ? (im_age){.kind = IM_AGE_TOTAL, .guessed = words.text[0] != '\0'} : NO_AGE;
}

static im_age range_of(long first, long last, bool excludes_last)
{
    if (last >= NO_REAL_LIMIT && last < 1000 && last - first > 10 && first > 0) {
        return age_from(IM_AGE_OPEN, first, 0);
    }
    return age_from(IM_AGE_RANGE, first, last + !excludes_last);
}

im_age im_age_of_words(im_words words)
{
    const im_words whole = words;
    if (im_words_have(&words, IM_PART_YEAR_WORDS)) {
        return NO_AGE;
    }
    const bool leading_dash = words.text[0] == '-';
    const bool at_most = im_words_take(&words, IM_AT_MOST_WORDS);
    const bool strictly_over = im_phrase_length(words.text, IM_OVER_WORDS) >
                               im_phrase_length(words.text, IM_AT_LEAST_WORDS);
    const bool at_least = !strictly_over && im_words_take(&words, IM_AT_LEAST_WORDS);
    const bool over = im_words_take(&words, IM_OVER_WORDS);
    const bool under = im_words_take(&words, IM_UNDER_WORDS);
    const age_numbers found = find_numbers(&words);
    const long first = found.number[0];
    if (found.count == 0) {
        return age_without_number(whole);
    }
    if (found.count > 2 || found.strange > MOST_STRANGE_WORDS) {
        return NO_AGE;
    }
    im_age age;
    if (found.count == 2 && (first != found.number[1] || !(at_least || over || under))) {
        age = range_of(first, found.number[1], under);
    } else if (at_least || over) {
        age = age_from(strictly_over ? IM_AGE_OVER : IM_AGE_OPEN, first, 0);
    } else if (under || at_most || leading_dash) {
        age = leading_dash && first == 1 ? NO_AGE : range_of(0, first, under);
    } else {
        age = bare_age((double)first);
    }
    age.guessed = found.strange > 0;
    return age;
}

im_age im_age_of_date(const char *text)
{
    im_words words = im_words_of(text);
    static const long GROUPS[][2] = {{1, 4}, {5, 9}, {10, 14}};
    im_period date = {0};
    if (!im_period_take(&words, &date) && !im_period_take_day(&words, &date)) {
        return NO_AGE;
    }
    const long other = date.day > 1 || date.month != 10 ? date.day : date.year % 100;
    for (size_t i = 0; words.text[0] == '\0' && i < sizeof GROUPS / sizeof *GROUPS; i++) {
        const long *group = GROUPS[i];
        if ((date.month == group[0] && other == group[1]) ||
            (date.month == group[1] && other == group[0])) {
            return range_of(group[0], group[1], false);
        }
    }
    return NO_AGE;
}

/* The length of a label without a last mark such as " 1)", "(2)" or "[3]". */
static size_t length_without_footnote(const char *text)
{
    const size_t length = strlen(text);
    const bool marked = length > 3 && strchr(")]", text[length - 1]) != NULL &&
                        im_is_digit(text[length - 2]) && strchr(" ([", text[length - 3]) != NULL &&
                        strchr("([", text[0]) == NULL;
    return marked ? length - 3 : length;
}

im_age im_age_parse(const char *text)
{
    double number = NAN;
    if (im_is_digit(text[0]) && (im_value_parse(text, '.', &number) == IM_VALUE_NUMBER ||
                                 im_value_parse(text, ',', &number) == IM_VALUE_NUMBER)) {
        return bare_age(number);
    }
    const im_age age = im_age_of_words(im_words_of_part(text, length_without_footnote(text)));
    if (age.kind == IM_AGE_RANGE && strchr("[(", text[0]) != NULL && strchr(text, ',') != NULL &&
        !(text[0] == '[' && strchr(text, ']') != NULL)) {
        return range_of(age.lower, age.upper - 1, true); /* [0,5) */
    }
    const char *colon = strchr(text, ':'); /* "Y_LT1:Less than 1 year" */
    const im_age labelled = colon != NULL ? im_age_of_words(im_words_of(colon + 1)) : NO_AGE;
    const bool follows_code =
        colon != NULL && strcspn(text, " ") > (size_t)(colon - text) && !im_is_digit(text[0]);
    return follows_code && labelled.kind != IM_AGE_NONE ? labelled : age;
}
