/* The words and punctuation of Newick and NEXUS, with their quotes and [comments]. */
#ifndef BF_IO_TOKENS_H
#define BF_IO_TOKENS_H
#include <stdbool.h>
#include <stddef.h>

#include "io/text.h"

/* What ends an unquoted word. A Newick label may hold blanks. */
#define NEWICK_BREAKS "():,;["
#define NEXUS_BREAKS "=,;[ \t"

enum { TOKEN_END = 0, TOKEN_WORD = 'w' }; /* any other kind is the punctuation mark itself */

/* Holds one line at a time, so a limit stops it before the rest of the file is read. */
typedef struct {
    text_reader *reader;
    size_t lines_above; /* in the file, if the reader has only a piece of it */
    const char *at;     /* what is left of the line; null at the end */
    byte_buffer *copy;  /* while this is set, each new line is added to it */

    /* The last token. The word has lost its quotes, is not terminated, and lasts until the next. */
    int kind;
    const char *word;
    size_t length;
    byte_buffer unquoted;
} scanner;

/* Borrows the reader. */
scanner scanner_start(text_reader *reader, size_t lines_above);
void scanner_free(scanner *self);

/* The number of the line that the last token ends on. */
size_t scan_line(const scanner *self);

/* Drops the rest of the line. */
bf_status scan_next_line(scanner *self, bf_error *err);

bf_status scan_token(scanner *self, const char *breaks, bf_error *err);

/* Whether the last token is this word, in either case. */
bool token_is(const scanner *self, const char *keyword);

/* Copies the last word, terminated, and cut to fit. */
void token_copy(const scanner *self, char *text, size_t size);

/* Reads NEXUS tokens up to the ';' that ends the current command, or the end. */
bf_status scan_past_command(scanner *self, bf_error *err);

#define SCAN_ERROR(self, err, ...)                                                                 \
    error_at(err, text_name((self)->reader), scan_line(self), __VA_ARGS__)

#endif
