#include "core/bins.h"
#include "support/support.h"

static im_bin groups[] = {{0, 1, 10}, {1, 5, 40}, {5, 10, 100}, {10, INFINITY, 7}};
static const im_bins people = {4, groups, 3};

Test(bins, a_range_takes_its_share_of_each_group)
{
    expect_near(im_bins_between(&people, 0.5, 7), 5 + 40 + 40, 1e-12, "ages 0.5 to 7");
    expect_near(im_bins_between(&people, 5, INFINITY), 107, 1e-12, "ages 5 and over");
    expect_near(im_bins_total(&people), 160, 0, "total with unknown ages");
    expect_near(im_bins_closed_end(&people), 10, 0, "open age");
}

Test(bins, what_the_groups_cannot_tell_is_unknown)
{
    cr_expect(isnan(im_bins_between(&people, 5, 12)));
    cr_expect(isnan(im_bins_between(&people, 12, INFINITY)));
    cr_expect(isnan(im_bins_between(&people, -1, 1)));
    im_bin years[] = {{2000, 2001, 5}, {2002, 2003, 5}};
    cr_expect(isnan(im_bins_between(&(im_bins){2, years, 0}, 2000, 2003)));
}
