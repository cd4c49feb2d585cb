/* The delimiter is the one that leaves numbers standing alone on the most lines. */
#include "io/table/cells/dialect.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { SAMPLE_LINES = 2000, WIDTHS = 256 };

/* In order of preference: a comma or a space may also be part of a number or a label. */
static const im_dialect DELIMITED[] = {{'\t', 0, 0}, {';', 0, 0}, {'|', 0, 0}, {',', 0, 0}};
enum { DELIMITED_COUNT = sizeof DELIMITED / sizeof *DELIMITED };
static const im_dialect SPACED = {' ', 1, 0};
static const im_dialect WIDELY_SPACED = {' ', 2, 0};

typedef struct {
    size_t lines;   /* with several cells, one of them a number */
    size_t regular; /* the most of those that have the same number of cells */
} score;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool parts_cells(im_dialect dialect, const char *at)
{
    if (dialect.delimiter != ' ') {
        return *at == dialect.delimiter;
    }
    return *at == '\t' || (*at == ' ' && (dialect.gap == 1 || at[1] == ' ' || at[1] == '\t'));
}

size_t im_dialect_cell_length(im_dialect dialect, const char *cell)
{
    size_t length = 0;
    bool quoted = false;
    while (cell[length] != '\0' && cell[length] != '\n' &&
           (quoted || !parts_cells(dialect, cell + length))) {
        quoted = quoted != (cell[length] == '"');
        length++;
    }
    return length;
}

static bool looks_numeric(const char *cell, size_t length)
{
    for (size_t flags = 0; flags < 3 && length > 1 && strchr("bcdeprsu*) ", cell[length - 1]);
         flags++) {
        length--;
    }
    bool digits = false;
    for (size_t i = 0; i < length; i++) {
        digits = digits || is_digit(cell[i]);
        if ((unsigned char)cell[i] < 0x80 && strchr("0123456789.,+-eE\"' ", cell[i]) == NULL) {
            return false;
        }
    }
    return digits;
}

/* As in "0-4   1,234   1,301", where the commas are inside the numbers. */
static bool is_aligned_with_commas(const char *line)
{
    bool gaps = false;
    for (const char *at = line; *at != '\0' && *at != '\n'; at++) {
        if (*at == ',' && (at == line || !is_digit(at[-1]) || !is_digit(at[1]))) {
            return false;
        }
        gaps = gaps || (at > line && at[-1] != ' ' && at[0] == ' ' && at[1] == ' ' &&
                        is_digit(at[strspn(at, " ")]));
    }
    return gaps;
}

/* The number of cells on a line, or 0 if none of them is a number. */
static size_t count_cells(im_dialect dialect, const char *at)
{
    size_t cells = 0;
    bool numeric = false;
    while (*at != '\0' && *at != '\n') {
        const size_t length = im_dialect_cell_length(dialect, at);
        numeric = numeric || looks_numeric(at, length);
        cells += length > 0 || dialect.delimiter != ' ';
        at += length;
        at += *at != '\0' && *at != '\n';
    }
    return numeric ? cells : 0;
}

static score try_dialect(im_dialect dialect, const char *line)
{
    size_t with_width[WIDTHS] = {0};
    score found = {0, 0};
    for (size_t i = 0; i < SAMPLE_LINES && *line != '\0'; i++) {
        const size_t cells = count_cells(dialect, line);
        if (cells > 1 && !(dialect.delimiter == ',' && is_aligned_with_commas(line))) {
            const size_t alike = ++with_width[cells % WIDTHS];
            found.lines++;
            found.regular = alike > found.regular ? alike : found.regular;
        }
        line += strcspn(line, "\n");
        line += strspn(line, "\n");
    }
    return found;
}

static bool read_declaration(const char *text, im_dialect *dialect)
{
    const char *at = text + (*text == '"');
    if (strncasecmp(at, "sep=", 4) != 0 || at[4] == '\0' || strchr("\t;|,:~^", at[4]) == NULL) {
        return false;
    }
    *dialect = (im_dialect){.delimiter = at[4], .skip = strcspn(text, "\n")};
    return true;
}

im_dialect im_dialect_detect(const char *text)
{
    im_dialect declared;
    if (read_declaration(text, &declared)) {
        return declared;
    }
    const score spaced = try_dialect(SPACED, text);
    size_t lines[DELIMITED_COUNT];
    size_t most = spaced.regular;
    for (size_t i = 0; i < DELIMITED_COUNT; i++) {
        lines[i] = try_dialect(DELIMITED[i], text).lines;
        most = lines[i] > most ? lines[i] : most;
    }
    for (size_t i = 0; i < DELIMITED_COUNT; i++) {
        if (2 * lines[i] > most) {
            return DELIMITED[i];
        }
    }
    const score wide = try_dialect(WIDELY_SPACED, text);
    return wide.regular > 0 && wide.regular >= spaced.regular ? WIDELY_SPACED : SPACED;
}
