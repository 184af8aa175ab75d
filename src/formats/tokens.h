/* The words and punctuation of Newick and NEXUS, with their quotes and [comments]. */
#ifndef BF_FORMATS_TOKENS_H
#define BF_FORMATS_TOKENS_H
#include <stdbool.h>
#include <stddef.h>

#include "core/errors.h"

/* What ends an unquoted word. A Newick label may hold blanks. */
#define NEWICK_BREAKS "():,;[\n"
#define NEXUS_BREAKS "=,;[ \t\n"

enum { TOKEN_END = 0, TOKEN_WORD = 'w' }; /* any other kind is the punctuation mark itself */

typedef struct {
    char *at;
    const char *source;
    size_t line;

    /* The last token. The word has lost its quotes, in place, and is not terminated. */
    int kind;
    char *word;
    size_t length;
} scanner;

bf_status scan_token(scanner *self, const char *breaks, bf_error *err);

/* Whether the last token is this word, in either case. */
bool token_is(const scanner *self, const char *keyword);

/* Copies the last word, terminated; false if it had to be cut to fit. */
bool token_copy(const scanner *self, char *text, size_t size);

/* Reads NEXUS tokens up to the ';' that ends the current command, or the end. */
bf_status scan_past_command(scanner *self, bf_error *err);

#define SCAN_ERROR(self, err, ...) error_at(err, (self)->source, (self)->line, __VA_ARGS__)

#endif
