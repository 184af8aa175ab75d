/* The fitted weights of the pair HMM, one set for each round of matching (models/matching.tsv). */
#ifndef BF_ALIGN_PAIRWISE_MATCH_WEIGHTS_H
#define BF_ALIGN_PAIRWISE_MATCH_WEIGHTS_H
#include "align/pairwise/pair_hmm.h"
#include "core/alphabet.h"
#include "core/errors.h"
#include "io/output.h"

enum { MATCH_ROUNDS = 3 };

/* The match features of a residue. Two residues score a symmetric bilinear form of theirs. */
enum { SPAN_CLASSES = 3 };
enum {
    FEATURE_ONE,
    FEATURE_BASE,
    FEATURE_OWN_OPENS = FEATURE_BASE + BASES, /* by the sequence's own fold */
    FEATURE_OWN_CLOSES,
    FEATURE_OWN_UNPAIRED,
    FEATURE_OPENS, /* by the folds of the whole family: over a short, middling or long span */
    FEATURE_CLOSES = FEATURE_OPENS + SPAN_CLASSES,
    FEATURE_UNPAIRED = FEATURE_CLOSES + SPAN_CLASSES,
    FEATURE_UNPAIRED_BASE,
    FEATURE_COLUMN_BASE = FEATURE_UNPAIRED_BASE + BASES,  /* frequency among its matches */
    FEATURE_CONSERVED_BASE = FEATURE_COLUMN_BASE + BASES, /* the square of that */
    FEATURE_MATCHED = FEATURE_CONSERVED_BASE + BASES,     /* share of the family that it matches */
    FEATURE_IN_HAIRPIN, /* lies unpaired within a pair of short span */
    FEATURE_OPENS_STEP, /* how the chance to pair changes to the residue before, and after */
    FEATURE_CLOSES_STEP = FEATURE_OPENS_STEP + 2,
    FEATURE_COMMON_OPENS = FEATURE_CLOSES_STEP + 2,
    FEATURE_COMMON_CLOSES,
    FEATURE_GC_NEARBY, /* stretches of like composition match by chance */
    MATCH_FEATURES
};

/* Views of which residues of a sequence pair. */
enum {
    PAIRING_FOLD,     /* McCaskill probabilities */
    PAIRING_POSSIBLE, /* their square roots, so that unlikely pairs count too */
    PAIRING_STEMS,    /* stable stacks of pairs, nested or not */
    PAIRING_SHARED,   /* PAIRING_FOLD averaged over the family, through the matches */
    PAIRING_COMMON,   /* the second and third likewise, squared: what nearly all could form */
    PAIRINGS
};

/* Consistency features of a match, from the round before. Each is scored as it is, by its square
 * root and by its fourth root. */
enum {
    CONSISTENCY_DIRECT,   /* its probability */
    CONSISTENCY_THIRD,    /* that both residues match one of a third sequence */
    CONSISTENCY_PARTNERS, /* that their partners match too (four-way consistency), in each view */
    CONSISTENCY_FEATURES = CONSISTENCY_PARTNERS + PAIRINGS
};
enum { CONSISTENCY_POWERS = 3 };

enum {
    GAP_OPEN,
    GAP_EXTEND,
    GAP_END_OPEN,
    GAP_END_EXTEND,
    GAP_OPEN_IN_HELIX,
    GAP_END_OPEN_IF_FLUSH, /* times the matcher's `flushness` */
    GAP_TERMS
};

/* Natural logs. */
typedef struct {
    double match_features[MATCH_FEATURES][MATCH_FEATURES];
    double consistency_features[CONSISTENCY_FEATURES][CONSISTENCY_POWERS];
    double gaps[GAP_TERMS][GAP_CLASSES];
} match_weights;

enum { MATCH_WEIGHTS = sizeof(match_weights) / sizeof(double) };

/* Two sequences use base + closeness x slope. */
typedef struct {
    match_weights base, slope;
} round_weights;

/* All weights as one vector. */
static inline double *match_weights_vector(match_weights *self)
{
    return (double *)self;
}

/* From the compiled-in file. `round` counts from 0. */
bf_status round_weights_load(round_weights *self, int round, bf_error *err);

/* Writes the file that round_weights_load() reads. */
void match_weights_write(output *out, const round_weights rounds[MATCH_ROUNDS]);

void round_weights_at(const round_weights *self, double closeness, match_weights *out);

#endif
