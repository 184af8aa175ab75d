/* A file of reactivities, as it stands: before it is laid on a sequence or normalised. */
#ifndef BF_FORMATS_PROBING_PROFILE_TABLE_H
#define BF_FORMATS_PROBING_PROFILE_TABLE_H
#include <stdint.h>

#include "core/knowledge.h"
#include "io/byte_buffer.h"

#define MISSING_REACTIVITY (-500.0) /* and below */
#define NO_REACTIVITIES "no reactivities found; a row is a position and a reactivity"

typedef struct {
    int position;      /* by the file's own numbering */
    uint8_t base;      /* a mask; 0 if the row names none */
    double reactivity; /* NaN if it is missing */
    size_t line;
} profile_row;

typedef struct {
    /* The caller sets these. A file may hold several probes or sequences, of which they choose. */
    probe_kind probe;
    const sequence *molecule;
    const warning_sink *warnings;

    const char *source; /* the file's name, for messages */
    profile_row *rows;  /* by position, of which no two are equal */
    int count;
    bool unnumbered;    /* the rows were counted, as they have neither positions nor bases */
    byte_buffer memory; /* holds the rows; the caller frees it, even on failure */
} profile_table;

/* Tells the format by the content. `path` must outlive *self. */
bf_status profile_table_read(profile_table *self, const char *path, bf_error *err);

/* For the readers of each format. `value` is the reactivity as it was written. */
bf_status profile_table_add(profile_table *self, profile_row row, const char *value, bf_error *err);
bf_status profile_xml_parse(const char *text, profile_table *out, bf_error *err);
bf_status profile_rdat_parse(char *text, profile_table *out, bf_error *err);

#endif
