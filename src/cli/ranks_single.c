/* One process: there is nobody to agree with or to send to. */
#include "ranks.h"

ranks ranks_begin(void)
{
    return (ranks){0, 1};
}

void ranks_end(void)
{
}

bool ranks_all(bool holds)
{
    return holds;
}

void ranks_share(void *bytes, size_t size)
{
    (void)bytes, (void)size;
}

void ranks_send(const outcome *sent)
{
    (void)sent;
}

outcome ranks_receive(size_t from)
{
    (void)from;
    return (outcome){0};
}
