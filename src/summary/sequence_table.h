/* sequences.tsv: the role of each input sequence, its part in the family, and its weight. */
#ifndef BF_SUMMARY_SEQUENCE_TABLE_H
#define BF_SUMMARY_SEQUENCE_TABLE_H
#include "screen/selection.h"
#include "summary/summary.h"

typedef struct {
    const char *role;
    int from, to; /* as in an excerpt */
    double weight;
    int family;
    bool sampled;
} sequence_row;

/* `members` is the summary of the members. */
sequence_row sequence_table_row(const selection *families, const summary *members, int s);
void sequence_table_write(output *out, const selection *families, const summary *members);

#endif
