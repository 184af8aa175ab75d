/* Four bytes about each possible pair (i, j) of one sequence, from the ungapped sequences alone.
 * Each byte has a table of scores. */
#ifndef BF_POSTERIOR_TERMS_PAIR_CODES_H
#define BF_POSTERIOR_TERMS_PAIR_CODES_H
#include "core/family.h"
#include "core/precomputed.h"

/* A pair's type is AU, CG, GC, UA, GU or UG, from 1, or OTHER. Two neighbours are 4 x + y. */
enum { TYPE_OTHER = 0, PAIR_TYPES = 7, NEIGHBOURS = 16 };
enum { PROBABILITY_LEVELS = 32, STACK_LEVELS = 8, FREE_LEVELS = 4, END_LEVELS = 2 };

typedef struct {
    /* type * NEIGHBOURS + the bases i + 1 and j - 1; from CLOSING on, if the pair closes a
     * tetraloop, CLOSING + type * TETRALOOPS + its kind. */
    uint8_t inner;
    uint8_t outer; /* the same for i - 1 and j + 1, twice over: the odd ones lie near both ends */

    /* Levels of the square root of the McCaskill probability: the sequence's own, times
     * STACK_LEVELS, plus the strength of the unbroken stack of canonical pairs through (i, j); and
     * the family's, times FREE_LEVELS, plus how often folding leaves the two bases unpaired. */
    uint8_t own;
    uint8_t shared;
} pair_code;

enum { CLOSING = PAIR_TYPES * NEIGHBOURS };
enum { TETRALOOP_OTHER, TETRALOOP_GNRA, TETRALOOP_UNCG, TETRALOOPS };

typedef struct {
    pair_code *codes;
    int *row_start; /* (i, j), i < j, is codes[row_start[i] + j] */
} pair_codes;

static inline size_t pair_code_count(int length)
{
    return (size_t)length * (size_t)(length + 1) / 2;
}

/* Failure shows in the pool. */
void pair_codes_init(pair_codes *self, const sequence *bases, const precomputed_sequence *folding,
                     pool *memory);

static inline pair_code pair_code_at(const pair_codes *self, int i, int j)
{
    return self->codes[self->row_start[i] + j];
}

/* TYPE_OTHER for two neighbours that cannot pair. */
int pair_type_of(int neighbours);

/* 0 for TYPE_OTHER, 1 for GU, 2 for AU and 3 for GC: a rough measure of strength. */
enum { PAIR_CLASSES = 4 };
int pair_class_of(int type);

#endif
