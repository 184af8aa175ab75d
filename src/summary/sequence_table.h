/* sequences.tsv: the role of each input sequence, its part in the family, and its weight. */
#ifndef BF_SUMMARY_SEQUENCE_TABLE_H
#define BF_SUMMARY_SEQUENCE_TABLE_H
#include "screen/reduction.h"
#include "summary/summary.h"

typedef struct {
    const screening *screening;
    const reduction *families;
    const precomputed_data *precomputed; /* of the core; null if all sequences weigh the same */
} sequence_roles;

/* They sum to 1. A representative shares its weight with its near copies. */
double member_weight(const sequence_roles *roles, int member);

typedef struct {
    const char *role;
    int from, to; /* as in an excerpt */
    double weight;
} sequence_row;

/* `members` is the summary of the members. */
sequence_row sequence_table_row(const sequence_roles *roles, const summary *members, int s);
void sequence_table_write(output *out, const sequence_roles *roles, const summary *members);

#endif
