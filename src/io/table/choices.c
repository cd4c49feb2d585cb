#include "io/table/choices.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST = 60, ROOM_FOR_TWO = 2 * (LONGEST + 10) };

void im_choices_add(im_choices *choices, const char *choice)
{
    char quoted[LONGEST + 3];
    snprintf(quoted, sizeof quoted, "\"%.*s\"", LONGEST, choice);
    if (strstr(choices->text, quoted) != NULL) {
        return;
    }
    char *end = choices->text + choices->length;
    const size_t room = sizeof choices->text - choices->length;
    if (room > ROOM_FOR_TWO) {
        choices->length += (size_t)snprintf(end, room, "%s%s", choices->count ? ", " : "", quoted);
    } else {
        snprintf(end, room, "%s, %s", *end != '\0' ? ", ..." : "", quoted);
    }
    choices->count++;
}
