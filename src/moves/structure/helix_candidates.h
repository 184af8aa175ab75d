/* The helices within a window that are worth proposing, each with its score. They depend on the
 * alignment and the tree alone, so one list of candidates serves any number of structure edits. */
#ifndef BF_MOVES_STRUCTURE_HELIX_CANDIDATES_H
#define BF_MOVES_STRUCTURE_HELIX_CANDIDATES_H
#include "moves/structure/column_helix.h"

enum { CANDIDATE_WIDTH = 256, MAX_CANDIDATES = 16384 };

typedef struct {
    int from, to; /* the window's columns */
    int count;
    column_helix helices[MAX_CANDIDATES];
    double scores[MAX_CANDIDATES]; /* their pairs' own part of the log posterior, unheated */

    /* Scratch: the pairs of one antidiagonal that some helix may use, outermost first. */
    column_pair pairs[CANDIDATE_WIDTH / 2];
    bool is_mismatch[CANDIDATE_WIDTH / 2];
    double log_odds[CANDIDATE_WIDTH / 2];
    float pair_scores[CANDIDATE_WIDTH / 2];
} helix_candidates;

/* Lists every part of every stack of complementary columns, and the better helices with one
 * mismatch, as far as there is room. The window has up to CANDIDATE_WIDTH columns, less those
 * outside the alignment. */
void helix_candidates_fill(helix_candidates *self, markov_chain *chain, int from, int to);

/* The index of this very helix, or -1. */
int helix_candidates_find(const helix_candidates *self, column_helix wanted);

#endif
