/* From pair probabilities to one structure. */
#ifndef BF_SUMMARY_DECODE_PAIR_DECODING_H
#define BF_SUMMARY_DECODE_PAIR_DECODING_H
#include "core/structure.h"
#include "formats/pair_matrix.h"

#define DEFAULT_PAIR_THRESHOLD 0.25

/* Only pairs above the threshold are chosen, or those that hold a site that must pair. */
typedef struct {
    const pair_matrix *pairs;
    double threshold;
    const bool *must_pair; /* one a site; may be null */
} pair_choice;

/* How many of the pair's two sites must pair. */
static inline int choice_demands(const pair_choice *self, pair_entry pair)
{
    return self->must_pair ? self->must_pair[pair.i] + self->must_pair[pair.j] : 0;
}

static inline bool choice_admits(const pair_choice *self, pair_entry pair)
{
    return pair.probability > self->threshold || choice_demands(self, pair) > 0;
}

/* For all, *out has room for the sites. */

/* The rule of Meyer and Miklos (2007): a pair weighs what its whole helix does; the helices of the
 * heaviest matching go, heaviest first, on the first of two pages that takes them, or are dropped.
 * Sites that must pair come before all weights, and their pairs get further pages if need be.
 * Pages are then laid out by pages_largest_first. */
bf_status bistructure_decode(const pair_choice *choice, structure *out, bf_error *err);

/* The nested structure with the greatest sum of probability - threshold (Nussinov's recursion). */
bf_status nested_decode(const pair_choice *choice, structure *out, bf_error *err);

/* As the two above, but a pair must stack on another unless it is fairly sure, or holds a site that
 * must pair. */
bf_status helices_decode(const pair_choice *choice, bool nested, structure *out, bf_error *err);

/* Opens the pairs that stack on no other, with the same exceptions. */
void open_lone_pairs(const pair_choice *choice, structure *pairs);

#endif
