#include "evidence/quick_fold.h"

#include "core/alphabet.h"
#include "core/numbers.h"

/* Of j - i: the least for two stacked pairs around a hairpin loop, and the bound for any pair. */
enum { SHORTEST = 6, SPANS = 72 };

/* In tenths of a kcal/mol. The costs are for a hairpin loop, for closing any other loop, for each
 * helix within that, and for each of its unpaired bases. */
enum { HAIRPIN = 44, CLOSING = 15, BRANCH = 5, UNPAIRED_BASE = 2, IMPOSSIBLE = -4000 };
static const int16_t for_pair[BASES][BASES] = {{IMPOSSIBLE, IMPOSSIBLE, IMPOSSIBLE, 6},
                                               {IMPOSSIBLE, IMPOSSIBLE, 16, IMPOSSIBLE},
                                               {IMPOSSIBLE, 16, IMPOSSIBLE, 3},
                                               {6, IMPOSSIBLE, 3, IMPOSSIBLE}};

/* Rows are by j - i, and then by i, so that the loops over i are vector code. */
typedef struct quick_folder {
    int16_t *pair[SPANS];   /* the share of (i, j) in a stack */
    int16_t *helix[SPANS];  /* the best fold of i..j in which (i, j) stacks on (i + 1, j - 1) */
    int16_t *inside[SPANS]; /* the best fold of i..j within a loop, with one helix or more */
    int *before;            /* the best fold of the bases before i */
} quick_folder;

quick_folder *quick_folder_make(int longest, pool *memory)
{
    quick_folder *self = POOL_NEW(memory, quick_folder, 1);
    for (int d = 0; d < SPANS && !memory->failed; d++) {
        self->pair[d] = POOL_NEW(memory, int16_t, longest);
        self->helix[d] = POOL_NEW(memory, int16_t, longest);
        self->inside[d] = POOL_NEW(memory, int16_t, longest);
        for (int i = 0; i < longest && !memory->failed; i++)
            self->helix[d][i] = self->inside[d][i] = IMPOSSIBLE;
    }
    if (!memory->failed)
        self->before = POOL_NEW(memory, int, longest + 1);
    return memory->failed ? NULL : self;
}

static inline int16_t larger(int16_t a, int16_t b)
{
    return (int16_t)(a > b ? a : b);
}

static void fill_row(const quick_folder *self, int d, int count, int16_t *restrict helix,
                     int16_t *restrict inside)
{
    const int16_t *outer = self->pair[d], *inner = self->pair[d - 2] + 1;
    const int16_t *stacked = self->helix[d - 2] + 1, *enclosed = self->inside[d - 4] + 2;
    const int16_t *shorter = self->inside[d - 1], hairpin = (int16_t)(-HAIRPIN - (d - SHORTEST));
    for (int i = 0; i < count; i++) {
        const int16_t loop = larger(hairpin, (int16_t)(enclosed[i] - CLOSING));
        helix[i] = (int16_t)(outer[i] + inner[i] + larger(stacked[i], loop));
        inside[i] = larger((int16_t)(helix[i] - BRANCH),
                           (int16_t)(larger(shorter[i], shorter[i + 1]) - UNPAIRED_BASE));
    }
    for (int cut = SHORTEST; cut < d - SHORTEST; cut++) {
        const int16_t *left = self->inside[cut], *right = self->inside[d - cut - 1] + cut + 1;
        for (int i = 0; i < count; i++)
            inside[i] = larger(inside[i], (int16_t)(left[i] + right[i]));
    }
}

double quick_fold(quick_folder *self, const uint8_t *bases, int length)
{
    for (int d = SHORTEST - 2; d < min_int(SPANS, length); d++) {
        for (int i = 0; i + d < length; i++)
            self->pair[d][i] = for_pair[bases[i]][bases[i + d]];
        if (d >= SHORTEST)
            fill_row(self, d, length - d, self->helix[d], self->inside[d]);
    }
    for (int j = 0; j < length; j++) {
        int best = self->before[j];
        for (int d = SHORTEST; d < min_int(SPANS, j + 1); d++)
            best = max_int(best, self->before[j - d] + self->helix[d][j - d]);
        self->before[j + 1] = best;
    }
    return self->before[length] / 10.0;
}
