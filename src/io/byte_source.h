/* The bytes of a file or a pipe, as `zcat -f` gives them: gzip members are unpacked, and whatever
 * is not one is passed on. zlib's gzread would drop plain text that follows a member. */
#ifndef BF_IO_BYTE_SOURCE_H
#define BF_IO_BYTE_SOURCE_H
#include <stdio.h>
#include <zlib.h>

#include "core/errors.h"

enum { SOURCE_CHUNK = 1 << 16 };

typedef struct {
    FILE *file;
    enum { SOURCE_BEFORE_MEMBER, SOURCE_IN_MEMBER, SOURCE_PLAIN } place;
    z_stream stream;
    Bytef packed[SOURCE_CHUNK];
} byte_source; /* zeroed but for the file, which it owns; it must then stay in place */

/* Gives SOURCE_CHUNK bytes, or fewer at the end. `name` stands for the file in errors. */
bf_status byte_source_read(byte_source *self, const char *name, char *bytes, size_t *size,
                           bf_error *err);
void byte_source_close(byte_source *self);

#endif
