/* A file of reactivities, as it stands: before it is laid on a sequence or normalised. */
#ifndef BF_FORMATS_PROBING_PROFILE_TABLE_H
#define BF_FORMATS_PROBING_PROFILE_TABLE_H
#include <stdint.h>

#include "io/byte_buffer.h"

typedef struct {
    int position;      /* by the file's own numbering */
    uint8_t base;      /* a mask; 0 if the row names none */
    double reactivity; /* NaN if it is missing */
    size_t line;
} profile_row;

typedef struct {
    const char *source; /* the file's name, for messages */
    profile_row *rows;  /* by position, of which no two are equal */
    int count;
    byte_buffer memory;
} profile_table;

/* `path` must outlive *out. Free it even on failure. */
bf_status profile_table_read(const char *path, profile_table *out, bf_error *err);
void profile_table_free(profile_table *self);

#endif
