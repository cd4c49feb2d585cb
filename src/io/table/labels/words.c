#include "io/table/labels/words.h"

#include <string.h>

/* The plain letter for each of U+00C0 to U+017F. */
static const char UNACCENTED[] = "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
                                 "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
                                 "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

typedef enum { SPACE, LOWER, UPPER, DIGIT, SIGN, JOINER, NOTHING } char_kind;

/* One character, folded. */
typedef struct {
    char_kind kind;
    char text[5];
} folded;

static unsigned next_code_point(const char **at, const char *end)
{
    const unsigned lead = (unsigned char)*(*at)++;
    unsigned more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0 ? 1 : 0;
    unsigned code = more > 0 ? lead & (0x3FU >> more) : lead;
    for (; more > 0 && *at < end && (**at & 0xC0) == 0x80; more--) {
        code = code << 6 | ((unsigned char)*(*at)++ & 0x3FU);
    }
    return code;
}

static folded fold_ascii(char c)
{
    if (c >= 'A' && c <= 'Z') {
        return (folded){UPPER, {(char)(c - 'A' + 'a')}};
    }
    if ((c >= 'a' && c <= 'z') || im_is_digit(c)) {
        return (folded){im_is_digit(c) ? DIGIT : LOWER, {c}};
    }
    const bool sign = c == '+' || c == '<' || c == '>' || c == '=' || c == '%';
    return (folded){sign ? SIGN : c == '-' || c == '.' || c == '/' ? JOINER : SPACE, {c}};
}

/* Greek and Cyrillic capitals become small; other scripts stay as they are. */
static folded fold_letter(unsigned code)
{
    if ((code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F)) {
        code += 0x20;
    } else if (code >= 0x400 && code <= 0x40F) {
        code += 0x50;
    }
    const char last = (char)(0x80 | (code & 0x3F));
    if (code < 0x800) {
        return (folded){LOWER, {(char)(0xC0 | code >> 6), last}};
    }
    return (folded){LOWER,
                    {(char)(0xE0 | (code >> 12 & 0xF)), (char)(0x80 | (code >> 6 & 0x3F)), last}};
}

static folded fold(unsigned code)
{
    if (code < 0x80) {
        return fold_ascii((char)code);
    }
    if (code > 0xFF00 && code < 0xFF5E) { /* the full-width forms of East Asian text */
        return fold_ascii((char)(code - 0xFEE0));
    }
    if (code >= 0xC0 && code < 0x180) {
        const char plain = UNACCENTED[code - 0xC0];
        return (folded){plain == ' ' ? SPACE : code < 0xDF ? UPPER : LOWER, {plain}};
    }
    if (code >= 0x218 && code <= 0x21B) { /* Romanian s and t with a comma */
        return (folded){LOWER, {code < 0x21A ? 's' : 't'}};
    }
    if ((code >= 0x300 && code < 0x370) || code == 0xAD) { /* loose accents, soft hyphen */
        return (folded){NOTHING, ""};
    }
    if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212 || code == 0xFF5E) {
        return fold_ascii('-');
    }
    if (code == 0x2264 || code == 0x2265) {
        return code == 0x2264 ? (folded){SIGN, "< ="} : (folded){SIGN, "> ="};
    }
    if (code == 0x2030 || code == 0x221E) { /* per mille, infinity */
        return code == 0x2030 ? (folded){SIGN, "% o"} : fold_ascii('+');
    }
    return code < 0xC0 || (code >= 0x2000 && code <= 0x3000) ? fold_ascii(' ') : fold_letter(code);
}

static bool starts_word(char_kind before, char_kind kind)
{
    return kind == SIGN || (kind != before && !(before == UPPER && kind == LOWER));
}

static size_t append(im_words *words, size_t length, const char *text, bool apart)
{
    if (apart && length > 0) {
        words->text[length++] = ' ';
    }
    for (; *text != '\0'; text++) {
        words->text[length++] = *text;
    }
    return length;
}

im_words im_words_of_part(const char *text, size_t length)
{
    im_words words;
    size_t size = 0;
    char_kind before = SPACE;
    char joiner[2] = ""; /* held until what follows it is known */
    for (const char *end = text + length; text < end && size + 10 < sizeof words.text;) {
        const folded next = fold(next_code_point(&text, end));
        if (next.kind == JOINER) {
            const bool counts = size > 0 ? im_is_digit(words.text[size - 1]) : next.text[0] == '-';
            joiner[0] = (char)(counts ? next.text[0] : '\0');
        } else if (next.kind != SPACE && next.kind != NOTHING) {
            if (joiner[0] != '\0' && next.kind == DIGIT) {
                size = append(&words, size, joiner, true);
            }
            joiner[0] = '\0';
            size = append(&words, size, next.text, starts_word(before, next.kind));
        }
        before = next.kind == NOTHING ? before : next.kind;
    }
    size = joiner[0] == '-' ? append(&words, size, joiner, true) : size;
    words.text[size] = '\0';
    return words;
}

im_words im_words_of(const char *text)
{
    return im_words_of_part(text, strlen(text));
}

/* How much of the text one phrase matches, or 0. */
static size_t match(const char *word, const char *phrase)
{
    const char *at = word;
    for (; *phrase != '\0' && *phrase != '|'; phrase++) {
        if (*phrase != ' ') {
            at += *at == ' ';
            if (*at++ != *phrase) {
                return 0;
            }
        }
    }
    return *at == ' ' || *at == '\0' ? (size_t)(at - word) : 0;
}

size_t im_phrase_length(const char *word, const char *list)
{
    size_t longest = 0;
    for (const char *at = *word ? strchr(list, *word) : NULL; at; at = strchr(at + 1, *word)) {
        const size_t length = at == list || at[-1] == '|' ? match(word, at) : 0;
        longest = length > longest ? length : longest;
    }
    return longest;
}

const char *im_next_word(const char *word)
{
    while (*word != '\0' && *word != ' ') {
        word++;
    }
    return word + (*word == ' ');
}

bool im_words_are(const im_words *words, const char *list)
{
    const size_t length = im_phrase_length(words->text, list);
    return length > 0 && words->text[length] == '\0';
}

bool im_words_same(const im_words *a, const im_words *b)
{
    return im_words_are(a, b->text);
}

bool im_words_have(const im_words *words, const char *list)
{
    for (const char *word = words->text; *word != '\0'; word = im_next_word(word)) {
        if (im_phrase_length(word, list) > 0) {
            return true;
        }
    }
    return false;
}

void im_words_cut(im_words *words, const char *first, const char *end)
{
    const size_t kept = (size_t)(first - words->text);
    memmove(words->text + kept - (*end == '\0' && kept > 0), end, strlen(end) + 1);
    if (kept > 0 && words->text[kept - 1] == '\0') {
        words->text[kept] = '\0';
    }
}

bool im_words_take(im_words *words, const char *list)
{
    bool taken = false;
    const char *word = words->text;
    while (*word != '\0') {
        const size_t length = im_phrase_length(word, list);
        if (length > 0) {
            im_words_cut(words, word, im_next_word(word + length));
            taken = true;
        } else {
            word = im_next_word(word);
        }
    }
    return taken;
}
