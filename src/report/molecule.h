/* What the figures of a structure show: one sequence, or the consensus. */
#ifndef BF_REPORT_MOLECULE_H
#define BF_REPORT_MOLECULE_H
#include "summary/summary.h"

typedef struct {
    const char *letters;
    const int *numbers; /* that label the sites: positions or columns, from 1 */
    structure structure;
    pair_matrix pairs;
    const double *certainty;    /* that a site is paired as in `structure`, or unpaired */
    const structure *conserved; /* the part of `structure` that the family shares; null if all */
} molecule;

static inline bool is_own_pair(const molecule *self, int site)
{
    return self->conserved != NULL &&
           self->conserved->partner[site] != self->structure.partner[site];
}

/* Both return false if the pool fails. */
bool molecule_of_sequence(const full_structure *full, pool *memory, molecule *out);

/* The columns that are paired or the family's own, each with its commonest base: in lower case
 * unless three quarters of its residues are that base. */
bool molecule_of_columns(const summary *result, const structure *columns, pool *memory,
                         molecule *out);

bool has_knot(const structure *pairs);

/* The mask in a cell of the alignment; 0 for a gap. */
static inline uint8_t mask_at(const summary *result, int row, int column)
{
    const int position = alignment_row(&result->alignment, row)[column];
    return position == GAP ? 0 : result->family->sequences[row].masks[position];
}

#endif
