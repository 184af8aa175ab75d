#include "io/byte_buffer.h"

#include <stdlib.h>
#include <string.h>

bf_status buffer_reserve(byte_buffer *self, size_t more, bf_error *err)
{
    const size_t needed = self->size + more + 1;
    if (self->bytes != NULL && needed <= self->capacity)
        return BF_OK;
    const size_t capacity = needed + self->capacity / 2;
    char *bytes = realloc(self->bytes, capacity);
    if (bytes == NULL)
        return error_memory(err);
    bytes[self->size] = '\0';
    self->bytes = bytes;
    self->capacity = capacity;
    return BF_OK;
}

bf_status buffer_add(byte_buffer *self, const void *bytes, size_t size, bf_error *err)
{
    const bf_status status = buffer_reserve(self, size, err);
    if (status != BF_OK)
        return status;
    memcpy(self->bytes + self->size, bytes, size);
    buffer_cut(self, self->size + size);
    return BF_OK;
}

bf_status buffer_add_text(byte_buffer *self, const char *text, bf_error *err)
{
    return buffer_add(self, text, strlen(text), err);
}

bf_status buffer_add_line(byte_buffer *self, const char *text, bf_error *err)
{
    const bf_status status = buffer_add_text(self, text, err);
    return status == BF_OK ? buffer_add(self, "\n", 1, err) : status;
}

bf_status buffer_set_text(byte_buffer *self, const char *text, bf_error *err)
{
    buffer_cut(self, 0);
    return buffer_add_text(self, text, err);
}

void buffer_cut(byte_buffer *self, size_t size)
{
    self->size = size;
    if (self->bytes != NULL)
        self->bytes[size] = '\0';
}

void buffer_free(byte_buffer *self)
{
    free(self->bytes);
    *self = (byte_buffer){0};
}
