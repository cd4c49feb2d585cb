#include "io/table/labels/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_DIGITS = 60, EXACT_DIGITS = 15 };

static const char DIGITS[] = "0123456789";
static const char *const MISSING_MARKS[] = {
    "na", "n/a", "n.a.", "n.a", "nan",    "null",   "none",   "#n/a", "<na>",
    "x",  "(x)", "[x]",  "c",   "[c]",    "s",      "[z]",    "n.d.", "nd",
    "?",  "*",   "**",   "/",   "\u2026", "\u00B7", "\u2022", NULL};
static const char *const DASHES[] = {"-", "\u2212", "\u2013", "\u2014", NULL};
static const char *const GROUP_MARKS[] = {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019", NULL};
static const char *const FOOTNOTE_SIGNS[] = {"*",      "\u2020", "\u2021", "\u00B9",
                                             "\u00B2", "\u00B3", NULL};
/* Status flags. Letters that could be a mistyped digit or a multiplier are not among them. */
static const char FLAGS[] = "abcdefnprsuvwxzABCDEFNPRSUVWXZ";

/* The digits of a number without its marks, and the power of ten that goes with them. */
typedef struct {
    char digit[MOST_DIGITS + 16];
    size_t count;
    long exponent;
} digits;

static size_t prefix_length(const char *text, const char *const *prefixes)
{
    for (; *prefixes != NULL; prefixes++) {
        if (text[0] == (*prefixes)[0] && strncmp(text, *prefixes, strlen(*prefixes)) == 0) {
            return strlen(*prefixes);
        }
    }
    return 0;
}

static bool is_flags(const char *at)
{
    for (size_t flags = 0; flags <= 3; flags++) {
        at += strspn(at, " ");
        if (*at == '\0') {
            return true;
        }
        const size_t inside = *at == '(' || *at == '[' ? strcspn(at, ")]") : 0;
        if (inside > 1 && inside <= 8 && at[inside] != '\0') {
            at += inside + 1;
        } else if (*at >= '1' && *at <= '9' && at[1] == ')') {
            at += 2;
        } else if (strchr(FLAGS, *at) != NULL && at[1] != '(') {
            at++;
        } else {
            at += prefix_length(at, FOOTNOTE_SIGNS);
        }
    }
    return false;
}

/* Returns the length of the run; digits past what a double can hold only move the exponent. */
static size_t take_digits(digits *number, const char *at, bool fraction)
{
    size_t length = 0;
    for (; at[length] >= '0' && at[length] <= '9'; length++) {
        if (number->count < MOST_DIGITS) {
            number->digit[number->count++] = at[length];
            number->exponent -= fraction;
        } else {
            number->exponent += !fraction;
        }
    }
    return length;
}

/* The groups after the first: of three digits, or of two before the last as in India.
 * Returns where they end, or NULL if they are malformed. */
static const char *take_groups(digits *number, const char *at, char decimal)
{
    size_t last = 3;
    while (*at != '\0') {
        const size_t mark =
            *at == (decimal == '.' ? ',' : '.') ? 1 : prefix_length(at, GROUP_MARKS);
        const size_t run = mark > 0 ? strspn(at + mark, DIGITS) : 0;
        if (run != 3 && !(run == 2 && *at == ',')) {
            break;
        }
        last = take_digits(number, at + mark, false);
        at += mark + last;
    }
    return last == 3 ? at : NULL;
}

static const char *take_exponent(digits *number, const char *at)
{
    if (*at != 'e' && *at != 'E') {
        return at;
    }
    const size_t sign = at[1] == '-' || at[1] == '+';
    const size_t run = strspn(at + 1 + sign, DIGITS);
    if (run == 0 || run > 3) {
        return at;
    }
    number->exponent += strtol(at + 1, NULL, 10);
    return at + 1 + sign + run;
}

/* The text handed to strtod has no decimal mark, so the locale does not matter. */
static double value_of(digits *number)
{
    if (number->exponent == 0 && number->count <= EXACT_DIGITS) {
        double value = 0;
        for (size_t i = 0; i < number->count; i++) {
            value = 10 * value + (number->digit[i] - '0');
        }
        return value;
    }
    snprintf(number->digit + number->count, sizeof number->digit - number->count, "e%ld",
             number->exponent);
    return strtod(number->digit, NULL);
}

static bool scan(const char *text, char decimal, digits *number)
{
    number->count = 0;
    number->exponent = 0;
    const char *at = text + (*text == '+' ? 1 : prefix_length(text, DASHES));
    const size_t lead = take_digits(number, at, false);
    const bool may_group = lead >= 1 && lead <= 3 && *at != '0';
    at = may_group ? take_groups(number, at + lead, decimal) : at + lead;
    if (at == NULL) {
        return false;
    }
    if (*at == decimal) {
        at += 1 + take_digits(number, at + 1, true);
    }
    return number->count > 0 && is_flags(take_exponent(number, at));
}

static im_value_kind classify_mark(const char *text)
{
    if (text[0] == '\0') {
        return IM_VALUE_EMPTY;
    }
    if (text[prefix_length(text, DASHES)] == '\0') {
        return IM_VALUE_NIL;
    }
    if (text[strspn(text, ".-")] == '\0' || (text[0] == ':' && is_flags(text + 1))) {
        return IM_VALUE_MISSING;
    }
    for (const char *const *mark = MISSING_MARKS; *mark != NULL; mark++) {
        if ((text[0] | ' ') == ((*mark)[0] | ' ') && strcasecmp(text, *mark) == 0) {
            return IM_VALUE_MISSING;
        }
    }
    return IM_VALUE_TEXT;
}

im_value_kind im_value_parse(const char *text, char decimal, double *value)
{
    digits number;
    *value = NAN;
    if (!scan(text, decimal, &number)) {
        return classify_mark(text);
    }
    const double size = value_of(&number);
    if (!isfinite(size)) {
        return IM_VALUE_TEXT;
    }
    *value = prefix_length(text, DASHES) > 0 && size > 0 ? -size : size;
    return IM_VALUE_NUMBER;
}

im_value_kind im_value_classify(const char *text)
{
    digits number;
    const bool numeric = scan(text, '.', &number) || scan(text, ',', &number);
    return numeric ? IM_VALUE_NUMBER : classify_mark(text);
}

void im_decimal_weigh(im_decimal_evidence *evidence, const char *text)
{
    const char *mark = strpbrk(text, ".,");
    if (mark == NULL) {
        const size_t length = strspn(text, DIGITS);
        evidence->small += text[length] == '\0' && length >= 1 && length <= 3 && text[0] != '0';
        evidence->large += length >= 5;
        return;
    }
    digits number;
    const bool point = scan(text, '.', &number);
    const bool comma = scan(text, ',', &number);
    if (point && comma) {
        if (evidence->doubtful++ == 0) {
            evidence->doubtful_mark = *mark;
        }
    } else {
        evidence->point += point;
        evidence->comma += comma;
    }
}

/* A mark that is on every number from a thousand up, and on none below, groups digits. */
char im_decimal_mark(const im_decimal_evidence *evidence)
{
    if (evidence->point + evidence->comma > 0 || evidence->doubtful == 0) {
        return evidence->comma > evidence->point ? ',' : '.';
    }
    if (evidence->small > 0 && evidence->large == 0) {
        return evidence->doubtful_mark == '.' ? ',' : '.';
    }
    return '\0';
}
