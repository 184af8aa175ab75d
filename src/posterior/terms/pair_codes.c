#include "posterior/terms/pair_codes.h"

#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"

enum { MIN_HAIRPIN = 3, TETRALOOP = 4, MAX_STACK = 24, NEAR_END = 10 };

int pair_type_of(int neighbours)
{
    static const uint8_t types[NEIGHBOURS] = {0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 5, 4, 0, 6, 0};
    return types[neighbours];
}

int pair_class_of(int type)
{
    static const uint8_t classes[PAIR_TYPES] = {0, 2, 3, 3, 2, 1, 1};
    return classes[type];
}

typedef struct {
    int length;
    const uint8_t *masks;
    uint8_t neighbours[MASKS][MASKS];
    /* By base: the square root of its chance to be unpaired, scaled so that the sum for a pair's
     * two bases, rounded down, is the pair's level out of FREE_LEVELS. */
    float *freedom;
    uint8_t *along; /* scratch: the two bases, as 4 x + y, of each pair with one value of i + j */
} coder;

/* Ambiguous bases count as the weakest pair that they could form, or as AA. */
static int neighbours_of(int a, int b)
{
    if (mask_base((uint8_t)a) < BASES && mask_base((uint8_t)b) < BASES)
        return BASES * mask_base((uint8_t)a) + mask_base((uint8_t)b);
    return masks_can_pair((uint8_t)a, (uint8_t)b) ? BASES * BASE_G + BASE_U : 0;
}

static int tetraloop_at(const uint8_t *loop)
{
    if (loop[0] == MASK_G && (loop[2] == MASK_A || loop[2] == MASK_G) && loop[3] == MASK_A)
        return TETRALOOP_GNRA;
    return loop[0] == MASK_U && loop[2] == MASK_C && loop[3] == MASK_G ? TETRALOOP_UNCG
                                                                       : TETRALOOP_OTHER;
}

/* Codes the pairs (first + k, last - k), from the outermost inward. */
static void code_antidiagonal(pair_codes *self, const coder *from, int first, int last)
{
    const int count = (last - first + 1) / 2;
    uint8_t *along = from->along + 1; /* AA stands before the first and after the last */
    for (int k = 0; k <= count; k++)
        along[k] = k < count ? from->neighbours[from->masks[first + k]][from->masks[last - k]] : 0;
    const int possible = (last - first - MIN_HAIRPIN + 1) / 2;
    for (int k = 0, strength = 0; k < count; k++) {
        const int i = first + k;
        const int j = last - k;
        const int type = k < possible ? pair_type_of(along[k]) : TYPE_OTHER;
        if (type == TYPE_OTHER || pair_type_of(along[k - 1]) == TYPE_OTHER) {
            strength = 0;
            for (int m = k; m < possible && pair_type_of(along[m]) != TYPE_OTHER; m++)
                strength += pair_class_of(pair_type_of(along[m]));
        }
        const bool near_ends = i < NEAR_END && j >= from->length - NEAR_END;
        self->codes[self->row_start[i] + j] = (pair_code){
            (uint8_t)(j - i - 1 == TETRALOOP
                          ? CLOSING + type * TETRALOOPS + tetraloop_at(from->masks + i + 1)
                          : type * NEIGHBOURS + along[k + 1]),
            (uint8_t)((type * NEIGHBOURS + along[k - 1]) * END_LEVELS + near_ends),
            (uint8_t)(max_int(min_int(strength, MAX_STACK) - 3, 0) / 3),
            (uint8_t)(from->freedom[i] + from->freedom[j]),
        };
    }
}

static int level_of(float probability)
{
    return min_int((int)lroundf(sqrtf(probability) * (PROBABILITY_LEVELS - 1)),
                   PROBABILITY_LEVELS - 1);
}

static void code_probabilities(pair_codes *self, const precomputed_sequence *folding)
{
    const sparse_matrix *own = &folding->pairs;
    const sparse_matrix *shared = &folding->shared_pairs;
    for (int i = 0; i < own->rows; i++)
        for (int k = own->start[i]; k < own->start[i + 1]; k++)
            self->codes[self->row_start[i] + own->column[k]].own +=
                STACK_LEVELS * level_of(own->value[k]);
    for (int i = 0; i < shared->rows; i++)
        for (int k = shared->start[i]; k < shared->start[i + 1]; k++)
            self->codes[self->row_start[i] + shared->column[k]].shared +=
                FREE_LEVELS * level_of(shared->value[k]);
}

void pair_codes_init(pair_codes *self, const sequence *bases, const precomputed_sequence *folding,
                     pool *memory)
{
    const int length = bases->length;
    self->codes = POOL_NEW(memory, pair_code, pair_code_count(length));
    self->row_start = POOL_NEW(memory, int, length);
    coder from = {.length = length,
                  .masks = bases->masks,
                  .freedom = POOL_NEW(memory, float, length),
                  .along = POOL_NEW(memory, uint8_t, length + 3)};
    if (memory->failed)
        return;
    for (int a = 0; a < MASKS; a++)
        for (int b = 0; b < MASKS; b++)
            from.neighbours[a][b] = (uint8_t)neighbours_of(a, b);
    for (int i = 0, used = 0; i < length; used += length - i, i++) {
        self->row_start[i] = used - i;
        const double unpaired = max_real(1 - folding->opens[i] - folding->closes[i], 0);
        from.freedom[i] = (float)(min_real(sqrt(unpaired), 0.999) * FREE_LEVELS / 2);
    }
    for (int j = 1; j < length; j++)
        code_antidiagonal(self, &from, 0, j);
    for (int i = 1; i < length - 1; i++)
        code_antidiagonal(self, &from, i, length - 1);
    code_probabilities(self, folding);
}
