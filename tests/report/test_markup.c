#include "report/markup.h"
#include "support/support.h"

#include <stdlib.h>

static void expect_written(void (*put)(FILE *, const char *), const char *text,
                           const char *expected)
{
    char *written = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&written, &size);
    put(out, text);
    cr_assert(im_close_text(out));
    cr_expect_str_eq(written, expected);
    free(written);
}

Test(markup, escapes_what_could_end_a_text_or_an_attribute)
{
    expect_written(im_put_escaped, "<a b='c'>&\"", "&#60;a b=&#39;c&#39;&#62;&#38;&#34;");
}

Test(markup, keeps_characters_of_every_length)
{
    expect_written(im_put_escaped, "Færø 東京 𝜇", "Færø 東京 𝜇");
}

Test(markup, replaces_what_xml_forbids)
{
    expect_written(im_put_escaped, "a\x01z", "a z");
    expect_written(im_put_escaped, "cut \xE6\x9D", "cut ??");
    expect_written(im_put_escaped, "overlong \xC0\xBC", "overlong ??");
    expect_written(im_put_escaped, "\xED\xA0\x80 \xEF\xBF\xBF", "??? ???");
}

Test(markup, encodes_a_data_url)
{
    expect_written(im_put_url_encoded, "<a f='#1'>\n&é%", "%3Ca f='%231'%3E%0A%26%C3%A9%25");
}
