/* One step of a stochastic progressive alignment: joins two short profiles by the forward algorithm
 * and a stochastic traceback (Durbin et al. 1998). Matches weigh by their likelihood ratio, and
 * gaps by the column gap prior of the joined rows. */
#ifndef BF_MOVES_ALIGNMENT_PROFILE_MERGE_H
#define BF_MOVES_ALIGNMENT_PROFILE_MERGE_H
#include "core/alphabet.h"
#include "core/random.h"
#include "posterior/alignment_scores.h"

enum { MAX_PROFILE = 32 };

typedef struct {
    float odds[BASES]; /* the likelihood given each base at the profile's node, over its mean */
    unsigned events;   /* GAP_ bits, against the column before */
} profile_column;

/* The columns run from 1 to `width`. Column 0 stands for the flank, taken to have no gaps. */
typedef struct {
    int width;
    profile_column columns[MAX_PROFILE + 1];
} window_profile;

/* Bit c says whether a side has residues in column c + 1 of the joined profile. */
typedef struct {
    uint32_t sides[2];
    int width;
} merge_path;

enum { MERGE_STEPS = 3 };

typedef struct {
    float match_power;                  /* at most 1; below it, matches weigh less */
    double gap_factors[GAP_EVENT_SETS]; /* exp of a column's gap score */
    bool at_start, at_end;              /* of the alignment, where there is no flank */
    double forward[MAX_PROFILE + 1][MAX_PROFILE + 1][MERGE_STEPS];
} profile_merger;

/* Draws *path, or with a null `rng` takes it as given, and returns its log probability.
 * -INFINITY, with *out unset, if the joined profile would be too wide. */
double profile_merge(profile_merger *self, const window_profile *a, const window_profile *b,
                     gsl_rng *rng, merge_path *path, window_profile *out);

#endif
