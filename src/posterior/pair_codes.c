#include "posterior/pair_codes.h"

#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"

enum { MIN_HAIRPIN = 3, MAX_RUN = 24 };

static int class_of_masks(uint8_t a, uint8_t b)
{
    if (!masks_can_pair(a, b))
        return CLASS_OTHER;
    if ((a | b) == (MASK_G | MASK_C))
        return CLASS_GC;
    return (a | b) == (MASK_A | MASK_U) ? CLASS_AU : CLASS_GU;
}

typedef struct {
    uint8_t class_of[MASKS][MASKS];
    const uint8_t *masks;
    const float *freedom; /* half of the level that each base's chance to be unpaired earns */
    uint8_t *classes;     /* scratch along one antidiagonal */
} coder;

/* Codes the pairs (i + k, j - k), from the outermost (i, j) inward. */
static void code_antidiagonal(pair_codes *self, const coder *from, int i, int j)
{
    const int count = (j - i + 1) / 2;
    uint8_t *classes = from->classes + 1; /* CLASS_OTHER stands before the first */
    for (int k = 0; k <= count; k++)
        classes[k] = j - i - 2 * k > MIN_HAIRPIN
                         ? from->class_of[from->masks[i + k]][from->masks[j - k]]
                         : CLASS_OTHER;
    int strength = 0;
    for (int k = 0; k < count; k++) {
        /* A class is also a rough measure of strength: GU 1, AU 2, GC 3. */
        if (classes[k] == CLASS_OTHER || classes[k - 1] == CLASS_OTHER) {
            strength = 0;
            for (int m = k; classes[m] != CLASS_OTHER; m++)
                strength += classes[m];
        }
        const int run = max_int(min_int(strength, MAX_RUN) - 3, 0) / 3;
        const int freedom = (int)(from->freedom[i + k] + from->freedom[j - k]);
        self->codes[self->row_start[i + k] + j - k] =
            (uint16_t)(classes[k] | classes[k + 1] << INNER_SHIFT | classes[k - 1] << OUTER_SHIFT |
                       freedom << FREE_SHIFT | run << RUN_SHIFT);
    }
}

void pair_codes_init(pair_codes *self, const sequence *bases, const guide_sequence *folding,
                     pool *memory)
{
    const int length = bases->length;
    self->codes = POOL_NEW(memory, uint16_t, (size_t)length * (size_t)(length + 1) / 2);
    self->row_start = POOL_NEW(memory, int, length);
    float *freedom = POOL_NEW(memory, float, length);
    coder from = {.masks = bases->masks, .freedom = freedom};
    from.classes = POOL_NEW(memory, uint8_t, length + 3);
    if (memory->failed)
        return;
    for (int a = 0; a < MASKS; a++)
        for (int b = 0; b < MASKS; b++)
            from.class_of[a][b] = (uint8_t)class_of_masks((uint8_t)a, (uint8_t)b);
    for (int i = 0, used = 0; i < length; used += length - i, i++) {
        self->row_start[i] = used - i;
        const double unpaired = max_real(1 - folding->opens[i] - folding->closes[i], 0);
        freedom[i] = (float)(min_real(sqrt(unpaired), 0.999) * FREE_LEVELS / 2);
    }
    for (int j = 1; j < length; j++)
        code_antidiagonal(self, &from, 0, j);
    for (int i = 1; i < length - 1; i++)
        code_antidiagonal(self, &from, i, length - 1);

    const sparse_matrix *pairs = &folding->pairs;
    for (int i = 0; i < length; i++) {
        for (int k = pairs->start[i]; k < pairs->start[i + 1]; k++) {
            const int level = (int)(sqrtf(pairs->value[k]) * (PROBABILITY_LEVELS - 1) + 0.5F);
            self->codes[self->row_start[i] + pairs->column[k]] |=
                (uint16_t)(min_int(level, PROBABILITY_LEVELS - 1) << PROBABILITY_SHIFT);
        }
    }
}
