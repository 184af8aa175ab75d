/* The one way in for text. Takes a path, a pipe or "-", gzipped or not; UTF-8, UTF-16 or Latin-1;
 * any line ends. Gives UTF-8 with LF, and refuses binary data. */
#ifndef BF_FORMATS_TEXT_H
#define BF_FORMATS_TEXT_H
#include <stdbool.h>
#include <stddef.h>

#include "core/errors.h"

enum {
    MAX_LINE_BYTES = 32 << 20,
    MAX_TEXT_BYTES = 128 << 20 /* of a file that is read whole, after unpacking */
};

typedef struct {
    char *text; /* terminated, without its line end; the caller may change it. Null at the end */
    size_t length;
    size_t number; /* from 1 */
    bool ended;    /* false for a last line that lacks its line end */
} text_line;

typedef struct text_reader text_reader;

/* The path, or "standard input" for "-". */
const char *text_source(const char *path);

/* `path` must outlive the reader. */
bf_status text_open(const char *path, text_reader **out, bf_error *err);

/* The line is valid until the next call. */
bf_status text_next(text_reader *self, text_line *line, bf_error *err);
void text_close(text_reader *self); /* harmless on null */

/* A whole file as one terminated string, which the caller frees. Each line ends in LF. */
bf_status text_read(const char *path, char **out, bf_error *err);

#endif
