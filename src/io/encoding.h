/* What a file's bytes are, and making clean UTF-8 of them. */
#ifndef BF_IO_ENCODING_H
#define BF_IO_ENCODING_H
#include <stdbool.h>
#include <stddef.h>

#include "io/byte_buffer.h"

/* From a file's first bytes: iconv's name for its UTF-16 or UTF-32, or else null. */
const char *encoding_wide_name(const char *bytes, size_t size);

/* From a file's first bytes: what it is, if it is a known kind that is not text, or else null. */
const char *encoding_foreign_kind(const char *bytes, size_t size);

/* Replaces *out by the line in UTF-8, taking it as Windows-1252 (a superset of Latin-1) if it is
 * not that already. Unusual spaces become plain ones, and invisible marks are dropped. Sets
 * *binary if it holds control characters that no text has. */
bf_status encoding_clean_line(const char *line, size_t size, byte_buffer *out, bool *binary,
                              bf_error *err);

#endif
