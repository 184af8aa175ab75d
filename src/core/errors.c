#include "core/errors.h"

#include <stdarg.h>
#include <stdio.h>

bf_status error_set(bf_error *err, bf_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    err->status = status;
    return status;
}

bf_status error_at(bf_error *err, const char *file, size_t line, const char *format, ...)
{
    char cause[sizeof err->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (line == 0)
        return error_set(err, BF_ERR_INPUT, "%s: %s", file, cause);
    return error_set(err, BF_ERR_INPUT, "%s:%zu: %s", file, line, cause);
}

void warn(const warning_sink *sink, const char *format, ...)
{
    if (sink == NULL || sink->emit == NULL)
        return;
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    sink->emit(sink->context, message);
}
