/* Errors and warnings travel up as text; only src/cli prints them. */
#ifndef BF_CORE_ERRORS_H
#define BF_CORE_ERRORS_H
#include <stddef.h>

#include "braidfold.h"

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* Fills *err and returns `status`. */
bf_status error_set(bf_error *err, bf_status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* BF_ERR_INPUT as "file:line: ...". Line 0 is left out. */
bf_status error_at(bf_error *err, const char *file, size_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

static inline bf_status error_memory(bf_error *err)
{
    error_set(err, BF_ERR_MEMORY, "out of memory");
    return BF_ERR_MEMORY;
}

/* Where warnings go. A null sink, or a null `emit`, drops them. */
typedef struct {
    void (*emit)(void *context, const char *message);
    void *context;
} warning_sink;

void warn(const warning_sink *sink, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
