/* Helices as the moves see them: column pairs stacked directly, on one page. */
#ifndef BF_MOVES_STRUCTURE_COLUMN_HELIX_H
#define BF_MOVES_STRUCTURE_COLUMN_HELIX_H
#include "moves/chain.h"

/* The pairs (left + k, right - k) for k below `length`. */
typedef struct {
    int left, right;
    int length;
    int page;
} column_helix;

/* Whether (left, right) is a pair on this page; any numbers may be given. */
static inline bool has_pair(const structure *pairs, int left, int right, int page)
{
    return left >= 0 && left < right && right < pairs->length && pairs->partner[left] == right &&
           pairs->page[left] == page;
}

/* The whole helix whose outer pair opens at this column; of length 0 if there is none. */
column_helix helix_opening_at(const structure *pairs, int left);

/* Whether its columns are free and leave a hairpin, and it would not merge with another helix. */
bool helix_fits(const structure *pairs, column_helix added, int min_hairpin);

void helix_add(structure *pairs, column_helix added);
void helix_remove(structure *pairs, column_helix removed);

/* Lists the pages that could take a pair with these ends, and returns their number. Where pages
 * are not part of the state that is page one alone, crossed or not. */
int open_pages(const markov_chain *self, const structure *pairs, int left, int right, int *pages);

/* For each pair, its log likelihood less that of its two columns in likelihood_columns(). */
void pair_log_odds(markov_chain *self, const double *unpaired, const column_pair *pairs, int count,
                   double *out);

/* Copies the chain's structure to its proposal, and returns the copy. Where pages are not part of
 * the state, all pairs are put on page one until edit_propose() lays them out. */
structure *edit_begin(markov_chain *self);
bool edit_propose(markov_chain *self, move_slot *slot, double log_hastings);

#endif
