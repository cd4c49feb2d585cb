#include "core/pool.h"
#include "support/support.h"

#include <stdint.h>

Test(error, a_message_is_one_printable_line_after_its_place)
{
    im_error error;
    cr_expect_eq(im_fail(&error, IM_BAD_INPUT, "bad %s", "K\xC3\xB8n\n\x1B[2J\xFF"), IM_BAD_INPUT);
    im_error_locate(&error, "%s:%d", "pop.csv", 4);
    cr_expect_str_eq(error.message, "pop.csv:4: bad K\xC3\xB8n  [2J?");
    cr_expect_eq(error.status, IM_BAD_INPUT);
}

Test(pool, a_size_that_overflows_fails_and_is_remembered)
{
    im_pool pool = {0};
    cr_expect_null(im_pool_doubles(&pool, SIZE_MAX / 4));
    cr_expect_not_null(im_pool_doubles(&pool, 4));
    cr_expect(pool.failed);
    im_pool_free(&pool);
}
