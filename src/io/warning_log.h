/* Keeps warnings for the report, while it passes them on. */
#ifndef BF_IO_WARNING_LOG_H
#define BF_IO_WARNING_LOG_H
#include <stdbool.h>

#include "io/byte_buffer.h"

typedef struct {
    const warning_sink *next; /* may be null */
    byte_buffer lines;        /* valid UTF-8 */
    bool failed;
} warning_log;

/* *self must stay in place while the sink is used. */
warning_sink warning_log_sink(warning_log *self);

/* Hands over the lines, or null if there are none; the caller frees them. Returns `status`, or if
 * that is BF_OK any failure of its own. */
bf_status warning_log_finish(warning_log *self, bf_status status, char **lines, bf_error *err);

#endif
