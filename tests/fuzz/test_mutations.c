/* The fuzz targets under a few thousand seeded mutations. A target aborts on a broken promise. */
#include "fuzz/targets.h"
#include "support/support.h"

#include <stdint.h>
#include <string.h>

enum { LONGEST = 1024 };

static const char *const PIECES[] = {
    ",",    ";",          "\t",     "\n", "\"",   " ",     "-",    "+",        ".",
    "0",    "999",        "85",     "NA", "2005", "Total", "male", "age",      "1e308",
    "\xFF", "01/02/2003", "Y_OPEN", "(",  "=",    "<c>",   "</c>", "per 1000",
};

static size_t draw(uint64_t *state, size_t below)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*state >> 33) % below;
}

/* Replaces a few bytes with a piece, or with nothing. */
static size_t mutate(uint64_t *state, char *data, size_t size)
{
    const char *piece = PIECES[draw(state, sizeof PIECES / sizeof *PIECES)];
    const size_t added = draw(state, 4) > 0 ? strlen(piece) : 0;
    const size_t at = draw(state, size + 1);
    const size_t cut = draw(state, size - at < 4 ? size - at + 1 : 4);
    memmove(data + at + added, data + at + cut, size - at - cut);
    for (size_t i = 0; i < added; i++) {
        data[at + i] = piece[i];
    }
    return size + added - cut;
}

/* The first `choices` bytes of each input are random. */
static void survive(fuzz_target target, const char *seed, size_t choices, uint64_t trials)
{
    cr_assert_lt(strlen(seed), LONGEST / 2 + LONGEST / 4);
    const char *path = scratch_path("input");
    for (uint64_t trial = 0; trial < trials; trial++) {
        uint64_t state = trial;
        char data[LONGEST];
        size_t size = strlen(seed);
        memcpy(data + choices, seed, size + 1);
        for (size_t edits = 1 + draw(&state, 3); edits > 0; edits--) {
            size = mutate(&state, data + choices, size);
        }
        for (size_t i = 0; i < choices; i++) {
            const size_t bits = draw(&state, 256);
            data[i] = (char)(i == 0 ? bits : bits & draw(&state, 256) & draw(&state, 256));
        }
        target(path, data, choices + size);
    }
}

Test(mutations, long_tables_give_possible_counts_or_a_message)
{
    survive(fuzz_table,
            "year,sex,age,population,births,deaths,migration,asfr\n"
            "2000,f,0,10,9,1,-1,0.1\n2000,f,1-4,40,9,2,3,0.2\n2000,f,5+,90,9,3,0,0.1\n"
            "2010,f,0,11,8,1,-2,0.1\n2010,f,1-4,41,8,2,3,0.2\n2010,f,5+,91,8,3,0,0.1\n",
            2, 2000);
}

Test(mutations, wide_tables_give_possible_counts_or_a_message)
{
    survive(fuzz_table,
            "Title (thousands)\n;2000;;2010;\nAge;M;F;M;F\nUnder 1;1,5;2;3;4\n1;5;6;7;8\n"
            "2 and over;9;10;11;12\nTotal;15,5;18;21;24\nSource: none\n",
            2, 2000);
}

Test(mutations, workbooks_give_possible_counts_or_a_message)
{
    survive(fuzz_workbook,
            "<w><row><c t=\"s\"><v>0</v></c><c><v>2000</v></c><c><v>2010</v></c></row><row r=\"3\">"
            "<c t=\"str\"><v>0+</v></c><c r=\"B3\" s=\"0\"><v>5</v></c><c><v>6</v></c></row></w>\f"
            "<sst><si><t>age</t></si></sst>\f<s><cellXfs><xf numFmtId=\"1\"/></cellXfs></s>\f"
            "<w><sheet name=\"Females\" id=\"a\"/></w>\f"
            "<r><Relationship Id=\"a\" Target=\"worksheets/0.xml\"/></r>",
            2, 500);
}

Test(mutations, labels_keep_their_promises)
{
    const char *const seeds[] = {"1 234,5 p", "85 and over", "31.12.2014", "1 July 2010", "2008K1"};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
        survive(fuzz_label, seeds[i], 0, 2000);
    }
}

Test(mutations, scenarios_give_a_model_or_a_message)
{
    survive(fuzz_scenario,
            "[model]\nkind = two-sex\nmating = bilinear\ngestation = 0.75\nmax_age = 30\n"
            "[census]\ntime = 0.75\n[mortality]\nmale = 0.01*exp(a/9)\nfemale = 0.01\n"
            "fetal_male = 0\nfetal_female = 0\n[mating]\nk = window(a, 9, 20)*window(b, 9, 20)\n"
            "beta_male = 0.5\nbeta_female = 0.5\n[history]\nmale = survival_male(a)\nfemale = 1\n",
            0, 300);
}
