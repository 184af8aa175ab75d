/* The fitted weights of the pair HMM, one set for each round of matching (models/matching.tsv). */
#ifndef BF_ALIGN_PAIRWISE_MATCH_WEIGHTS_H
#define BF_ALIGN_PAIRWISE_MATCH_WEIGHTS_H
#include "core/alphabet.h"
#include "core/errors.h"
#include "align/pairwise/pair_hmm.h"

enum { MATCH_ROUNDS = 3 };

/* What describes a residue. Two residues score a symmetric bilinear form of their traits. */
enum { SPAN_CLASSES = 3 };
enum {
    TRAIT_ONE,
    TRAIT_BASE,
    TRAIT_OWN_OPENS = TRAIT_BASE + BASES, /* by the sequence's own fold */
    TRAIT_OWN_CLOSES,
    TRAIT_OWN_UNPAIRED,
    TRAIT_OPENS, /* by the folds of the whole family: over a short, middling or long span */
    TRAIT_CLOSES = TRAIT_OPENS + SPAN_CLASSES,
    TRAIT_UNPAIRED = TRAIT_CLOSES + SPAN_CLASSES,
    TRAIT_UNPAIRED_BASE,
    TRAIT_COLUMN_BASE = TRAIT_UNPAIRED_BASE + BASES,  /* frequency among its matches */
    TRAIT_CONSERVED_BASE = TRAIT_COLUMN_BASE + BASES, /* the square of that */
    TRAIT_MATCHED = TRAIT_CONSERVED_BASE + BASES,     /* share of the family that it matches */
    TRAIT_IN_HAIRPIN, /* lies unpaired within a pair of short span */
    TRAIT_OPENS_STEP, /* how the chance to pair changes to the residue before, and after */
    TRAIT_CLOSES_STEP = TRAIT_OPENS_STEP + 2,
    TRAIT_COMMON_OPENS = TRAIT_CLOSES_STEP + 2,
    TRAIT_COMMON_CLOSES,
    TRAITS
};

/* Views of which residues of a sequence pair. */
enum {
    PAIRING_FOLD,     /* McCaskill probabilities */
    PAIRING_POSSIBLE, /* their square roots, so that unlikely pairs count too */
    PAIRING_STEMS,    /* stable runs of pairs, nested or not */
    PAIRING_SHARED,   /* PAIRING_FOLD averaged over the family, through the matches */
    PAIRING_COMMON,   /* the second and third likewise, squared: what nearly all could form */
    PAIRINGS
};

/* What the round before says of a match. Each clue scores by itself, its square root and its
 * fourth root. */
enum {
    CLUE_DIRECT,   /* its probability */
    CLUE_THIRD,    /* that both residues match one of a third sequence */
    CLUE_PARTNERS, /* that their partners match too (four-way consistency), in each view */
    CLUES = CLUE_PARTNERS + PAIRINGS
};
enum { CLUE_POWERS = 3 };

enum { GAP_OPEN, GAP_EXTEND, GAP_END_OPEN, GAP_END_EXTEND, GAP_OPEN_IN_HELIX, GAP_TERMS };

/* Natural logs. */
typedef struct {
    double traits[TRAITS][TRAITS];
    double clues[CLUES][CLUE_POWERS];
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

/* `round` counts from 0. */
bf_status round_weights_load(round_weights *self, int round, bf_error *err);

void round_weights_at(const round_weights *self, double closeness, match_weights *out);

#endif
