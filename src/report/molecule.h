/* What the figures of a structure show: one sequence, or the consensus. */
#ifndef BF_REPORT_MOLECULE_H
#define BF_REPORT_MOLECULE_H
#include "summary/annotation.h"

/* A stretch_mark on the sites of one molecule. */
typedef struct {
    row_span sites;
    const char *text;
    bool is_users; /* or else it is a strand that pairs outside the region */
} site_mark;

typedef struct {
    const char *letters;
    const int *numbers; /* that label the sites, from 1; 0 for none */
    /* What links a site to those of the other figures: its column among the members', or for a
     * residue outside those a negative number. */
    const int *keys;
    structure structure;
    pair_matrix pairs;
    const double *certainty;    /* that a site is paired as in `structure`, or unpaired */
    const structure *conserved; /* the part of `structure` that the family shares; null if all */
    const bool *marked;         /* by site; may be null */
    const annotation *notes;    /* null unless it is the consensus */
    const site_mark *marks;
    int mark_count;
} molecule;

static inline bool is_own_pair(const molecule *self, int site)
{
    return self->conserved != NULL &&
           self->conserved->partner[site] != self->structure.partner[site];
}

/* Both return false if the pool fails. `member` is the sequence's row in `members`, or -1.
 * The certainty of a conserved pair is that it is conserved, without the sequence's own folding. */
bool molecule_of_sequence(const summary *input, int s, const summary *members, int member,
                          pool *memory, molecule *out);

/* The columns of the region that are paired or `wanted`; every column if that is null. A pair has
 * the letters of its commonest bases. */
bool molecule_of_columns(const annotation *notes, const structure *columns, const bool *wanted,
                         pool *memory, molecule *out);

/* Crops a sequence's molecule to the region, and adds the marks. False if the pool fails. */
bool molecule_focus(molecule *self, const annotation *notes, int member, pool *memory);

/* Only the marks. `member` is -1 for the consensus. */
bool molecule_add_marks(molecule *self, const annotation *notes, int member, pool *memory);

bool has_knot(const structure *pairs);

#endif
