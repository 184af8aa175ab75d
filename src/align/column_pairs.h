/* How likely two columns of an alignment are to pair, from the folds of the single sequences. */
#ifndef BF_ALIGN_COLUMN_PAIRS_H
#define BF_ALIGN_COLUMN_PAIRS_H
#include "core/alignment.h"
#include "core/knowledge.h"
#include "core/precomputed.h"
#include "formats/pair_matrix.h"

typedef struct {
    const family *family;
    const precomputed_data *precomputed;
    const knowledge *knowledge; /* may be null */
    const alignment *alignment;
} folded_alignment;

/* Scores from 0 to 1; a pair that would break some sequence's constraints is left out. The
 * entries live in the pool; check it afterwards. */
pair_matrix column_pairs_score(const folded_alignment *from, pool *memory);

/* The same for the residues of sequence s: the scores of their columns, blended with its own
 * fold. Pairs that the user gave score 1. */
pair_matrix column_pairs_project(const folded_alignment *from, const pair_matrix *column_pairs,
                                 int s, pool *memory);

#endif
