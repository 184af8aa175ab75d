/* Chooses the few cells that each fixed-side item may take, in a way that a move and its reverse
 * share.
 *
 * At checkpoints a range is laid at a uniformly random offset around the present path, so every
 * path through the ranges would have drawn them with the same probability. A band joins the ranges.
 * In it a heated pair HMM, which does not depend on the present path, finds the likely cells. An
 * item whose present cell is not among them keeps that cell. */
#ifndef BF_MOVES_ALIGNMENT_REALIGN_BAND_H
#define BF_MOVES_ALIGNMENT_REALIGN_BAND_H
#include "moves/alignment/realign_gaps.h"
#include "moves/alignment/realign_matches.h"

enum { MAX_CELLS = 24 };

typedef struct {
    int count;
    int present;            /* the index of the path's cell */
    int cells[MAX_CELLS];   /* ascending */
    float match[MAX_CELLS]; /* of a matched cell; for a paired item, less the likelihood's part */
} item_cells;

typedef struct realign_band realign_band;

realign_band *realign_band_create(const target *posterior, pool *memory);

/* By fixed-side item, the two ends included; valid until the next call. */
const item_cells *realign_band_cells(realign_band *self, const realign_split *split,
                                     const realign_gaps *gaps, realign_matches *matches,
                                     markov_chain *chain);

#endif
