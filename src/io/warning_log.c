#include "io/warning_log.h"

#include <errno.h>

#include "io/utf8.h"

static void keep(void *context, const char *message)
{
    warning_log *self = context;
    bf_error ignored; /* it can only be memory */
    const size_t before = self->lines.size;
    warn(self->next, "%s", message);
    self->failed |= buffer_add_line(&self->lines, message, &ignored) != BF_OK;
    /* A file's name may be any bytes. */
    const int fault = utf8_check(message);
    self->failed |= fault == ENOMEM;
    for (size_t at = before; !self->failed && at + 1 < self->lines.size; at++)
        if (self->lines.bytes[at] == '\n' || (fault != 0 && (self->lines.bytes[at] & 0x80) != 0))
            self->lines.bytes[at] = '?';
}

warning_sink warning_log_sink(warning_log *self)
{
    return (warning_sink){keep, self};
}

bf_status warning_log_finish(warning_log *self, bf_status status, char **lines, bf_error *err)
{
    if (status == BF_OK && !self->failed) {
        *lines = self->lines.bytes;
        return BF_OK;
    }
    buffer_free(&self->lines);
    return status != BF_OK ? status : error_memory(err);
}
