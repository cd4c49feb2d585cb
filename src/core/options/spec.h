/* How an option is declared. Each topic has a struct of values and a table of these, which drives
 * parsing, defaults and the command's help. */
#ifndef IM_CORE_OPTIONS_SPEC_H
#define IM_CORE_OPTIONS_SPEC_H

#include <invmort/options.h>

/* With its C type, and the value that it has when there is no default. */
typedef enum {
    IM_OPTION_TEXT,            /* const char *; NULL */
    IM_OPTION_SWITCH,          /* bool; false */
    IM_OPTION_NUMBER,          /* double in [least, most]; NaN */
    IM_OPTION_WHOLE,           /* long in [least, most]; 0 */
    IM_OPTION_CHOICE,          /* int, the place of the word in the argument "a|b|c"; IM_UNSET */
    IM_OPTION_CHOICE_OR_NUMBER /* im_choice_or_number; the argument ends in "|NUMBER" */
} im_option_type;

enum { IM_UNSET = -1 };

typedef struct {
    int choice; /* the last choice stands for a number */
    double number;
} im_choice_or_number;

typedef struct {
    im_option_info info; /* a table ends with a NULL name */
    im_option_type type;
    size_t offset; /* in the topic's struct */
    double least, most;
} im_option_spec;

/* The place of a word in "a|b|c", whatever its case, or IM_UNSET. */
int im_find_choice(const char *choices, const char *word);

#endif
