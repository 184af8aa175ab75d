/* Commands that we print or record can be pasted into a shell. */
#ifndef BF_IO_SHELL_WORD_H
#define BF_IO_SHELL_WORD_H
#include "io/output.h"

/* Quotes the word if it needs it. Writes one line of valid UTF-8, whatever the word's bytes. */
void shell_word_write(output *out, const char *word);

#endif
