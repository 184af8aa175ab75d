/* The line reader for text input. Takes a path, a pipe or "-", gzipped or not, with any line ends,
 * and refuses binary data. Text is UTF-8. In a line that is not, each byte above 127 becomes
 * UNDECODED, so that a comment does no harm; whoever takes a name calls utf8_require. */
#ifndef BF_IO_TEXT_H
#define BF_IO_TEXT_H
#include <stdbool.h>
#include <stddef.h>

#include "core/errors.h"
#include "io/byte_buffer.h"

enum {
    MAX_LINE_BYTES = 16 << 20,

    /* Of a file, after unpacking; see text_allow_any_size. */
    MAX_TEXT_BYTES = 128 << 20,
    MAX_TEXT_LINES = 4000000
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

/* Reads a string instead, which must outlive the reader, as must `source`. */
bf_status text_open_string(const char *text, const char *source, text_reader **out, bf_error *err);

/* For readers that keep little of what they read. */
void text_allow_any_size(text_reader *self);

/* The line is valid until the next call. */
bf_status text_next(text_reader *self, text_line *line, bf_error *err);
void text_close(text_reader *self); /* harmless on null */

/* text_next for loops: false at the end, and once *status is an error. */
static inline bool text_advance(text_reader *self, text_line *line, bf_status *status,
                                bf_error *err)
{
    if (*status == BF_OK)
        *status = text_next(self, line, err);
    return *status == BF_OK && line->text != NULL;
}

/* Makes text_next give the last line once more. */
void text_unread(text_reader *self);

/* The file's name and the number of the line last read, and an error_at there. */
const char *text_name(const text_reader *self);
size_t text_line_number(const text_reader *self);
#define TEXT_ERROR(self, err, ...)                                                                 \
    error_at(err, text_name(self), text_line_number(self), __VA_ARGS__)

/* A whole file as one terminated string, which the caller frees. Each line ends in LF. */
bf_status text_read(const char *path, char **out, bf_error *err);

#endif
