/* The trace log, as Tracer reads it. */
#ifndef BF_FORMATS_TRACE_FILE_H
#define BF_FORMATS_TRACE_FILE_H
#include <stdbool.h>
#include <stdint.h>

#include "core/state.h"
#include "io/output.h"

/* The columns after `state`: the five scores, tree_length, columns, pairs. */
enum { TRACE_COLUMNS = 8 };
extern const char *const trace_column_names[TRACE_COLUMNS];

typedef struct {
    uint64_t number;
    double values[TRACE_COLUMNS];
} trace_row;

trace_row trace_row_of(uint64_t number, const state *at, const state_scores *scores);

void trace_write_header(output *out);

/* Values read back to the same bits. */
void trace_write_row(output *out, const trace_row *row);

/* All rows; the caller frees *rows. With `growing`, a last line that lacks its end is left out. */
bf_status trace_read(const char *path, bool growing, trace_row **rows, size_t *count,
                     bf_error *err);

#endif
