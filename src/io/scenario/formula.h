/* Formulas in age and time, compiled by muParser. */
#ifndef IM_IO_SCENARIO_FORMULA_H
#define IM_IO_SCENARIO_FORMULA_H

#include "core/error.h"

enum { IM_MOST_VARIABLES = 40 };

/* A function that a formula may call, beside the usual ones. It has one of the two forms. */
typedef struct {
    const char *name;
    double (*of_one)(void *data, double x);
    double (*of_two)(void *data, double x, double y);
    void *data;
} im_function;

typedef struct im_formula im_formula;

/* `variables` names the arguments in order, as in "a t"; "a|age" gives one argument two names.
 * An error gives the cause but not the place. */
im_status im_formula_compile(const char *text, const char *variables, const im_function *functions,
                             size_t function_count, im_formula **formula, im_error *error);

/* One formula must not be evaluated from two threads at once. */
double im_formula_value(im_formula *formula, const double *arguments);

/* Whether the text mentions an argument. */
bool im_formula_uses(const im_formula *formula, size_t argument);

void im_formula_free(im_formula *formula);

#endif
