/* Sixteen bits about each possible pair (i, j) of one sequence, from that sequence alone. */
#ifndef BF_POSTERIOR_PAIR_CODES_H
#define BF_POSTERIOR_PAIR_CODES_H
#include "core/family.h"
#include "core/guide.h"

enum { CLASS_OTHER, CLASS_GU, CLASS_AU, CLASS_GC, PAIR_CLASSES };
enum { FREE_LEVELS = 4, RUN_LEVELS = 8, PROBABILITY_LEVELS = 32 };

/* The low byte: the classes of (i, j), (i + 1, j - 1) and (i - 1, j + 1), and how often folding
 * leaves the two bases unpaired. The high byte: the strength of the unbroken run of canonical
 * pairs through (i, j), and the square root of its McCaskill probability. */
enum { INNER_SHIFT = 2, OUTER_SHIFT = 4, FREE_SHIFT = 6, RUN_SHIFT = 8, PROBABILITY_SHIFT = 11 };

typedef struct {
    uint16_t *codes;
    int *row_start; /* (i, j), i < j, is codes[row_start[i] + j] */
} pair_codes;

/* Failure shows in the pool. */
void pair_codes_init(pair_codes *self, const sequence *bases, const guide_sequence *folding,
                     pool *memory);

static inline unsigned pair_code(const pair_codes *self, int i, int j)
{
    return self->codes[self->row_start[i] + j];
}

#endif
