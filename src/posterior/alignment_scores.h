/* The scores of an alignment as proposals see them, summed over the model's terms. They are those
 * of a first-order model: a column's score depends on that column and on the one before it. */
#ifndef BF_POSTERIOR_ALIGNMENT_SCORES_H
#define BF_POSTERIOR_ALIGNMENT_SCORES_H
#include "core/alphabet.h"
#include "core/padded_rows.h"
#include "core/sparse.h"
#include <stdbool.h>

/* The gap events of a column: what some row does between the column before and this one. */
enum { GAP_OPENS = 1, GAP_CLOSES = 2, GAP_GOES_ON = 4, GAP_EVENT_SETS = 8 };

/* The scores for opening a gap between the two sequences of a link. Its length is free. */
typedef struct {
    float open;     /* a residue faces a gap that the column before did not have */
    float end_open; /* instead, before a sequence's first residue or after its last */
} gap_scores;

/* A residue's pairing profile (Hofacker et al. 2004): the square roots of its probabilities to pair
 * downstream, upstream, or not at all. */
enum { PROFILE_SIZE = 3 };
typedef struct {
    float profile[PROFILE_SIZE];
    int base; /* BASES if ambiguous */
} residue_profile;

/* Two aligned residues x and y of a link score
 * bases[x][y] + the sum of profile[k] x.profile[k] y.profile[k] + their entry of `support`. */
typedef struct {
    float bases[BASES + 1][BASES + 1];
    float profile[PROFILE_SIZE];
    /* From a's positions, and from b's: the match probabilities, their scores, and those rounded.
     */
    sparse_matrix matches[2], support[2];
    padded_rows support_from[2];
} match_scores;

typedef struct {
    residue_profile **residues; /* by sequence */
    match_scores *links;
} match_tables;

typedef struct {
    double columns[GAP_EVENT_SETS]; /* of a column, by its gap events */
    bool no_opening_at_start;       /* a gap in the first column counts as going on */
    bool ends_are_missing;          /* a row has no gap events beyond its first and last residues */
    int link_count;                 /* 0 without precomputed data */
    gap_scores *gaps;               /* by link */
    const match_tables *matches;    /* null if no term scores matches; one term at most does */
} alignment_scores;

#endif
