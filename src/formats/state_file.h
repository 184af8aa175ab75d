/* Sampled states as Stockholm records, which keep rows, pages and edge lengths exactly. */
#ifndef BF_FORMATS_STATE_FILE_H
#define BF_FORMATS_STATE_FILE_H
#include <stdbool.h>
#include <stdint.h>

#include "core/state.h"
#include "io/output.h"

/* One record, with "#=GF ID state.NUMBER". */
void state_file_write(output *out, const family *sequences, const state *at, uint64_t number);

typedef struct state_reader state_reader;

/* With `growing`, a last record that lacks its end is not an error: the file ends before it. */
bf_status state_reader_open(const char *path, bool growing, state_reader **out, bf_error *err);
void state_reader_close(state_reader *self); /* harmless on null */

/* Sets *at to the next state, valid until the next call, or to null at the end. Any Stockholm
 * record with a tree will do, if it has the first record's sequences, in any order. A missing
 * SS_cons means no pairs. Pages are as written; a structure that needs a third is refused.
 * Leaves are numbered as the family; inner nodes and edges as they come. */
bf_status state_reader_next(state_reader *self, const state **at, bf_error *err);

/* Passes over a record without parsing it, except the first. *found is false at the end. */
bf_status state_reader_skip(state_reader *self, bool *found, bf_error *err);

/* The first record's sequences; null until that is read. They live as long as the reader. */
const family *state_reader_family(const state_reader *self);

#endif
