/* What the characters of a written sequence stand for. */
#ifndef BF_FORMATS_INPUT_LETTERS_H
#define BF_FORMATS_INPUT_LETTERS_H
#include <limits.h>
#include <stdbool.h>

enum { NOT_A_LETTER = 0, SPACING = ' ' };

extern const char letter_meanings[UCHAR_MAX + 1];

/* An IUPAC letter or X, in upper case and with U for T; '-' for any gap; '*', which may end a
 * sequence; SPACING for blanks and digits; or NOT_A_LETTER. */
static inline char letter_meaning(char typed)
{
    return letter_meanings[(unsigned char)typed];
}

/* The letters and gaps of the text, or -1 if something in it is NOT_A_LETTER. */
int count_columns(const char *letters);
int count_columns_and_residues(const char *letters, int *residues);

/* The length of a modified base in brackets at `at`, such as "[m6A]" or "(Psi)", or 0. */
int modification_length(const char *at);

/* Whether the line is a sequence, perhaps with faults, and not a title. */
bool is_mostly_bases(const char *line);

#endif
