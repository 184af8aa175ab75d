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

/* Holds one line at a time, so a limit stops it before the rest of the file is read. The first
 * failure is kept, and the text then seems to end, so a parser tests `status` once. */
typedef struct {
    text_reader *reader;
    bf_status status;
    bf_error *err;
    size_t lines_above; /* in the file, if the reader has only a piece of it */
    const char *at;     /* what is left of the line; null at the end */
    byte_buffer *copy;  /* while this is set, each new line is added to it */

    /* The last token. The word has lost its quotes, is not terminated, and lasts until the next. */
    int kind;
    const char *word;
    size_t length;
    byte_buffer unquoted;
} scanner;

/* Borrows the reader. scanner_finish returns the status. */
scanner scanner_start(text_reader *reader, size_t lines_above, bf_error *err);
bf_status scanner_finish(scanner *self);

/* Keeps the outcome of a step that was taken with `err`, and says whether all is still well. */
bool scan_keep(scanner *self, bf_status status);

/* The number of the line that the last token ends on. */
size_t scan_line(const scanner *self);

/* Drops the rest of the line. */
void scan_next_line(scanner *self);

/* Returns the kind. */
int scan_token(scanner *self, const char *breaks);

/* Whether the last token is this word, in either case. */
bool token_is(const scanner *self, const char *keyword);

/* Copies the last word, terminated, and cut to fit. */
void token_copy(const scanner *self, char *text, size_t size);

static inline bool command_goes_on(const scanner *self)
{
    return self->kind != ';' && self->kind != TOKEN_END;
}

/* Reads NEXUS tokens up to the ';' that ends the current command, or the end. */
void scan_past_command(scanner *self);

/* These fail at a line, or at the current one, unless an earlier failure is the cause. */
#define SCAN_ERROR_AT(self, line, ...)                                                             \
    (void)((self)->status == BF_OK &&                                                              \
           scan_keep(self, error_at((self)->err, text_name((self)->reader), line, __VA_ARGS__)))
#define SCAN_ERROR(self, ...) SCAN_ERROR_AT(self, scan_line(self), __VA_ARGS__)

#endif
