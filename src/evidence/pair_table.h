/* What the test says of the reported structure, and of the one that the user gave.
 *
 * The tested, the reported and the given alignment may all differ. A pair of columns of one is
 * carried to another by a vote of the rows that have both its residues. */
#ifndef BF_EVIDENCE_PAIR_TABLE_H
#define BF_EVIDENCE_PAIR_TABLE_H
#include "evidence/structure_test.h"
#include "summary/annotation.h"

#define COVARIATION_FILE "covariation.tsv"

typedef enum {
    PAIR_KEPT,     /* given and reported */
    PAIR_REJECTED, /* given only */
    PAIR_ADDED,    /* reported only */
    PAIR_LACKING,  /* neither, but significant */
    PAIR_FATES
} pair_fate;

typedef struct {
    int i, j; /* columns of the members' alignment */
    bool given, reported;
    double e_value, probability;
    double can_pair; /* the weighted share of the rows with both bases in which they can pair */
    evidence_verdict verdict;
} tested_pair;

static inline pair_fate fate_of(const tested_pair *pair)
{
    if (pair->given)
        return pair->reported ? PAIR_KEPT : PAIR_REJECTED;
    return pair->reported ? PAIR_ADDED : PAIR_LACKING;
}

/* The pairs that are significant, given or reported, in the order of their columns. */
typedef struct {
    tested_pair *pairs;
    int count;
    bool has_given; /* the input has a consensus structure */
    char text[512]; /* the counts, in plain sentences */
} pair_table;

/* Also sets the helices' p-values and marks the pairs that covary, in `notes`, which owns the
 * table's memory. `given` has the input's alignment and consensus structure, or is null. */
bf_status pair_table_build(const evidence *test, const selection *families, const state *given,
                           annotation *notes, pair_table *out, bf_error *err);

/* Writes COVARIATION_FILE. */
bf_status pair_table_write(const char *directory, const pair_table *self, const annotation *notes,
                           bf_error *err);

#endif
