/* Trained: matches and gaps between the linked sequences of the guide, and a few costs a column.
 * Each column's score depends on the column before it and on nothing further back. */
#ifndef BF_POSTERIOR_TERMS_LINK_TERM_H
#define BF_POSTERIOR_TERMS_LINK_TERM_H
#include "core/alphabet.h"
#include "posterior/term.h"

extern const term link_term;

/* The square roots of a residue's chances to pair downstream, upstream, or not at all. */
enum { PROFILE_SIZE = 3 };
typedef struct {
    float profile[PROFILE_SIZE];
    int base; /* BASES if ambiguous */
} residue_profile;

/* One link's scores, times its weight. Two aligned residues score
 * bases[x][y] + the sum of profile[k] x.profile[k] y.profile[k] + their entry of `support`. */
typedef struct {
    float bases[BASES + 1][BASES + 1];
    float profile[PROFILE_SIZE];
    sparse_matrix support; /* from the guide's match probability */

    /* A residue facing a gap opens it unless the column before showed the same gap. */
    float open;
    float end_open; /* instead, before a sequence's first residue or after its last */
    float end_gap;  /* each residue that faces such a gap */
} link_scores;

typedef struct {
    residue_profile **residues; /* for each sequence */
    link_scores *links;        /* for each of the guide's links */
    float column;
    float gapped_column;
    float pattern_change; /* the column's gaps are not those of the one before */
} link_tables;

static inline const link_tables *link_term_tables(const term_context *context)
{
    return context->tables;
}

#endif
