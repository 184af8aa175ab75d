/* The answer that a tally gives: structures, alignment and tree, each with its probabilities. */
#ifndef BF_SUMMARY_SUMMARY_H
#define BF_SUMMARY_SUMMARY_H
#include "core/knowledge.h"
#include "core/precomputed.h"
#include "formats/newick.h"
#include "summary/decode/pair_decoding.h"
#include "summary/tally.h"

typedef enum {
    DECODE_ACCURACY, /* the most aligned residue pairs expected to be right */
    DECODE_COLUMNS   /* maximum posterior decoding: the best path through sampled columns */
} alignment_decoding;

typedef struct {
    int fixed;                  /* PART_ bits: these are reported as they were given */
    const knowledge *knowledge; /* may be null */
    const precomputed_data
        *precomputed; /* may be null; its match probabilities join those sampled */
    /* By sequence, the stretch that is probably homologous; null if all of each is. */
    const excerpt *sure;
    alignment_decoding decoding;
    double gap_factor;     /* 0 aligns most; higher leaves doubtful residues unaligned */
    double pair_threshold; /* a pair must be more probable than this to be reported */

    double split_threshold; /* the network has the splits at least this probable */
} summary_options;

summary_options summary_defaults(void);

typedef struct {
    /* Sequence s is bit s % 64 of word s / 64. The side without sequence 0. */
    const uint64_t *side;
    int size; /* sequences on that side; 1 or count - 1 for a leaf's edge */
    double probability;
    double length; /* the mean over the trees that have it */
} tree_split;

/* A group of sampled structures that have the same helices, give or take their ends. */
typedef struct {
    double probability;
    structure consensus;   /* over the columns of the summary's alignment */
    structure *structures; /* one a sequence */
} rival_fold;

/* A sequence of the input, with its own pairs beside the conserved ones. */
typedef struct {
    const sequence *sequence;
    pair_matrix pairs;
    structure structure;
    const structure *conserved; /* the part of it that the family shares, on the same pages */
} full_structure;

/* Every other structure is laid out by pages_largest_first. */
typedef struct {
    const family *family;
    int samples;

    /* One a sequence, over its ungapped positions. */
    pair_matrix *pairs; /* every sampled pair, with its probability */
    structure *structures;
    structure *nested;  /* the best structure without pseudoknots */
    float **confidence; /* that a residue is aligned as `alignment` has it */

    const full_structure *full; /* null until summary/full_structures.h adds them */

    alignment alignment;
    pair_matrix column_pairs; /* mean probability over the sequences that have both residues */
    structure consensus;      /* over the columns */

    row_span shared_columns; /* the columns outside these hold flanks, and no reported pairs */
    bool *family_columns; /* by column: whether it is the family's own, and no flank or insertion */

    /* Where the members stand in the input. Only the members' summary has these. */
    const excerpt *origin; /* by row: its sequence there, and whether it was turned */
    int *first_position;   /* by row: the residues that were cut off before it */
    int *input_length;     /* by row: its length before the cut */
    int *input_column;     /* by column: that of consensus.sto, or GAP outside the shared columns */

    clade_tree tree;       /* by majority rule; a parent comes before its children */
    bool rooted;           /* by summary/tree/rooting.h */
    int outgroup;          /* then a row of the outgroup; only in the members' summary */
    const family *sampled; /* the sequences of the splits */
    tree_split *splits;    /* leaf edges too; the most probable first */
    int split_count;

    rival_fold *folds; /* the major ones, at least one; the most probable first */
    int fold_count;

    pool memory; /* owns all but `alignment` and `consensus` */
} summary;

/* Without a homologue nothing is known to be conserved, and there is no alignment or tree to show.
 */
static inline bool summary_is_of_one(const summary *self)
{
    return self->family->count == 1;
}

/* The tally is TALLY_FOR_SUMMARY and has a sample; the summary does not refer to it afterwards.
 * Failure zeroes *out. */
bf_status summary_build(const tally *counts, const summary_options *options, summary *out,
                        bf_error *err);
void summary_free(summary *self);

#endif
