/* Which column of a table is which. Where that would be a guess, the table is refused. */
#ifndef BF_FORMATS_PROBING_PROFILE_COLUMNS_H
#define BF_FORMATS_PROBING_PROFILE_COLUMNS_H
#include "core/knowledge.h"
#include "formats/probing/cell_table.h"

typedef struct {
    int position, base; /* -1 if there is none */
    int reactivity;
    int reads; /* -1, unless `reactivity` counts the mutations among so many reads */
} profile_columns;

header_rank profile_header_rank;

/* The table must have a row. */
bf_status profile_columns_find(const cell_table *table, probe_kind probe,
                               const warning_sink *warnings, profile_columns *out, bf_error *err);

#endif
