#include "io/scenario/factors.h"

#include <ctype.h>
#include <string.h>

/* The length of the first factor; 0 if an operator outside brackets binds less tightly than "*". */
static size_t factor_length(const char *text)
{
    size_t at = 0;
    for (int depth = 0; text[at] != '\0' && (depth > 0 || text[at] != '*'); at++) {
        depth += (text[at] == '(') - (text[at] == ')');
        const bool in_exponent = at >= 2 && tolower((unsigned char)text[at - 1]) == 'e' &&
                                 (isdigit((unsigned char)text[at - 2]) || text[at - 2] == '.');
        if (depth == 0 && strchr(in_exponent ? "<>=!&|?:" : "+-<>=!&|?:", text[at]) != NULL) {
            return 0;
        }
    }
    return at;
}

static bool compile(const im_coefficient *whole, const char *text, im_formula **formula)
{
    const im_scenario *scenario = whole->scenario;
    return text != NULL && im_formula_compile(text, whole->variables, scenario->functions,
                                              scenario->function_count, formula, NULL) == IM_OK;
}

bool im_factors_split(const im_coefficient *coefficient, im_factors *factors)
{
    enum { FIRST, SECOND, BOTH };
    im_pool pool = {0};
    const char *product[] = {"1", "1", "1"};
    *factors = (im_factors){0};
    bool valid = true;
    for (const char *at = coefficient->text; valid && *at != '\0';) {
        const size_t length = factor_length(at);
        const char *text = im_pool_format(&pool, "%.*s", (int)length, at);
        im_formula *factor = NULL;
        valid = length > 0 && compile(coefficient, text, &factor);
        if (valid) {
            const int part = !im_formula_uses(factor, 1)   ? FIRST
                             : !im_formula_uses(factor, 0) ? SECOND
                                                           : BOTH;
            product[part] = im_pool_format(&pool, "%s*(%s)", product[part], text);
            valid = !pool.failed;
        }
        im_formula_free(factor);
        at += length + (at[length] == '*');
    }
    valid = valid && compile(coefficient, product[FIRST], &factors->first) &&
            compile(coefficient, product[SECOND], &factors->second) &&
            compile(coefficient, product[BOTH], &factors->both);
    im_pool_free(&pool);
    return valid;
}

void im_factors_free(im_factors *factors)
{
    im_formula_free(factors->first);
    im_formula_free(factors->second);
    im_formula_free(factors->both);
}
