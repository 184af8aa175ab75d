/* Bytes that grow at the end, and stay terminated. */
#ifndef BF_IO_BYTE_BUFFER_H
#define BF_IO_BYTE_BUFFER_H
#include <stddef.h>

#include "core/errors.h"

typedef struct {
    char *bytes; /* null until something is added */
    size_t size;
    size_t capacity;
} byte_buffer; /* zeroed is empty */

/* Makes room for `more` bytes and a terminator after those that it holds. */
bf_status buffer_reserve(byte_buffer *self, size_t more, bf_error *err);
bf_status buffer_add(byte_buffer *self, const void *bytes, size_t size, bf_error *err);
bf_status buffer_add_text(byte_buffer *self, const char *text, bf_error *err);
bf_status buffer_add_line(byte_buffer *self, const char *text, bf_error *err); /* and an LF */
bf_status buffer_set_text(byte_buffer *self, const char *text, bf_error *err);

/* Keeps the first `size` bytes. */
void buffer_cut(byte_buffer *self, size_t size);
void buffer_free(byte_buffer *self);

static inline const char *buffer_text(const byte_buffer *self)
{
    return self->bytes != NULL ? self->bytes : "";
}

#endif
