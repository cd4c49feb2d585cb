/* Numbers as text, several times as fast as printf, which is most of the cost of a large CSV. */
#ifndef IM_IO_DIGITS_H
#define IM_IO_DIGITS_H

enum { IM_LONGEST_NUMBER = 32 };

/* Writes what "%.10g" does in the C locale, but nothing for a value that is not finite. There must
 * be room for IM_LONGEST_NUMBER characters. Returns the end of the text, which has no NUL. */
char *im_digits_write(char *text, double value);

#endif
