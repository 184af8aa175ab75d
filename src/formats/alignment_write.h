/* Alignments for people and for other programs. */
#ifndef BF_FORMATS_ALIGNMENT_WRITE_H
#define BF_FORMATS_ALIGNMENT_WRITE_H
#include "core/state.h"
#include "formats/clades.h"
#include "io/output.h"

/* The value of "#=GF SS", in Rfam's form, by which a reader knows the structures for our own. */
#define PREDICTION_MARK "Predicted; braidfold"

/* Only the first two members are required. Pages are written as they are, so lay them out with
 * pages_largest_first: cmbuild keeps page one alone. */
typedef struct {
    const family *family;
    const alignment *alignment;
    const char *id;                  /* one word */
    const char *comment;             /* one line */
    const structure *consensus;      /* over the columns */
    const bool *family_columns;      /* for "#=GC RF" */
    const structure *row_structures; /* one a sequence, over its ungapped positions */
    const float *const *confidence;  /* [sequence][ungapped position], for the PP lines */
    const tree *tree;
    const clade_tree *clades; /* in its place */
    bool no_consensus_sequence;
    bool is_prediction;
} annotated_alignment;

/* One block, with the consensus sequence as "#=GC seq_cons". */
void stockholm_write(output *out, const annotated_alignment *self);

/* Unaligned if `rows` is null. */
void fasta_write(output *out, const family *sequences, const alignment *rows);
void clustal_write(output *out, const family *sequences, const alignment *rows);

/* Writes columns + 1 bytes: the commonest base of each of the family's columns, in upper case if at
 * least three quarters of its residues are that base, and '.' elsewhere. With null
 * `family_columns`, those are the columns that half of the rows fill. */
void consensus_sequence(const family *sequences, const alignment *rows, const bool *family_columns,
                        char *text);

#endif
