/* Words and numbers within a line, whatever the locale. */
#ifndef BF_IO_WORDS_H
#define BF_IO_WORDS_H
#include <stdbool.h>
#include <stddef.h>

#define BLANKS " \t"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

static inline bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static inline bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

char *skip_blanks(const char *text);

/* Cuts off the blanks at both ends. */
char *trim_blanks(char *text);

/* Cuts the next word out of *rest, and moves *rest past it. Empty at the end. */
char *cut_word(char **rest);

/* Turns each run of blanks in a trimmed text into one underscore. */
void join_words(char *text);

/* Ignores case. */
bool starts_with(const char *text, const char *prefix);

/* Whether the text is not empty and has only these characters. */
bool consists_of(const char *text, const char *characters);

/* Whether the word is among `words`, which are parted by spaces. Ignores case. */
bool is_one_of(const char *word, const char *words);

/* Whether the line is blank or starts with '#' or ';'. */
bool is_remark(const char *line);

/* strtod, with a decimal point in any locale. */
double real_parse(const char *text, const char **end);

/* As few digits as are easily found to read back to the same bits. */
enum { REAL_BYTES = 32 };
void real_format(double value, char text[REAL_BYTES]);

/* The whole word as a number, which may be infinite or NaN. A decimal comma, and the minus sign
 * of word processors, are understood. */
bool word_to_real(const char *word, double *value);

/* The whole word as an integer from 0 to a billion. "12.0" is one, as scripts write it, but
 * "1,000" and "1.000" are not, since the mark may part thousands. */
bool word_to_count(const char *word, int *value);

#endif
