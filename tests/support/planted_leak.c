/* A program of its own, which scripts/test-sanitized.sh runs to prove that a leak is noticed. */
#include "core/pool.h"

#include <criterion/criterion.h>

Test(planted, leak)
{
    for (int i = 0; i < 10; i++) {
        im_pool forgotten = {0};
        cr_expect_not_null(im_pool_doubles(&forgotten, 100));
    }
}
