/* Text reduced to what matters in a label, and matched against lists of phrases.
 *
 * "Männer_2010", "MANNER 2010" and "manner2010" all become "manner 2010": lower case, without
 * accents, with one space between words, numbers and signs. The signs kept are + < > = %, a hyphen
 * at either end, and a hyphen, point or slash between numbers.
 *
 * A list is "phrase|phrase|...". Spaces do not count in a match, but a phrase must begin and end
 * where words do: "age group" matches "AgeGroup" and "agegroup", and not "average group". */
#ifndef IM_IO_TABLE_LABELS_WORDS_H
#define IM_IO_TABLE_LABELS_WORDS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char text[400]; /* longer text is cut */
} im_words;

im_words im_words_of(const char *text);
im_words im_words_of_part(const char *text, size_t length);

bool im_words_are(const im_words *words, const char *list);
bool im_words_have(const im_words *words, const char *list);

/* Removes every phrase of the list, and tells whether there was one. */
bool im_words_take(im_words *words, const char *list);

/* Whether two texts have the same words, and at least one. */
bool im_words_same(const im_words *a, const im_words *b);

/* The length of the longest phrase of the list that starts at a word, or 0. */
size_t im_phrase_length(const char *word, const char *list);

/* The word after this one, or the end of the text. */
const char *im_next_word(const char *word);

/* Removes the words from `first` up to the word `end`. */
void im_words_cut(im_words *words, const char *first, const char *end);

static inline bool im_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

#endif
