/* Local alignment of a sequence to a profile HMM, by the forward and backward sums of
 * align/pairwise/pair_hmm.h. Scores are natural logs of the odds against an unrelated sequence of
 * the same composition and repeats.
 *
 * If the profile has stacks, their two strands are coupled by one round of belief propagation: the
 * first alignment's probabilities for each strand weigh the places of the other. That is far
 * cheaper than a covariance model, and allows pseudoknots. */
#ifndef BF_SCREEN_PROFILE_ALIGN_H
#define BF_SCREEN_PROFILE_ALIGN_H
#include "align/pairwise/pair_hmm.h"
#include "core/parallel.h"
#include "core/sparse_build.h"
#include "screen/profile.h"

/* One for each thread. A failure to allocate shows in `memory`, and makes later calls harmless. */
typedef struct {
    pair_hmm hmm;          /* its rows are the profile's columns */
    sparse_matrix matches; /* after profile_align(): by column, the probability of each residue */

    sparse_builder builder;
    float *null_odds; /* by residue: one over its probability in an unrelated sequence */
    float (*emissions)[MASKS];
    float *messages;
    pool memory, row_memory;
} profile_aligner;

/* For profiles and sequences of up to `longest`. Free it even if that fails. */
void profile_aligner_init(profile_aligner *self, int longest);
void profile_aligner_free(profile_aligner *self);

/* The score alone, and without the stacks. */
double profile_score(profile_aligner *self, const profile *columns, const sequence *bases);

/* Returns the score, and sets `matches` and the ends of the HMM. */
double profile_align(profile_aligner *self, const profile *columns, const sequence *bases);

/* After that: the path with the most matches expected to be right. */
void profile_best_path(profile_aligner *self, int *column);

/* After that: the log odds of residue i in column c. */
double profile_log_odds(const profile_aligner *self, const sequence *bases, int i, int c);

/* Sets `matches` to those of a path that is certain. */
void profile_take_path(profile_aligner *self, const profile_row *row, int columns);

/* Calls `work` for each index below `count`, with its thread's aligner. What it allocates from
 * `kept` goes to *memory, and a failure that it marks there fails the whole. */
typedef void (*profile_work)(void *context, profile_aligner *aligner, int index, pool *kept);
bf_status profile_align_each(int count, int longest, workers crew, profile_work work, void *context,
                             pool *memory, bf_error *err);

#endif
