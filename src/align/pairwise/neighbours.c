#include "align/pairwise/neighbours.h"

#include <math.h>

#include "core/numbers.h"

/* The hubs become fewer as the residues pass this many, divided by MAX_HUBS. */
enum { HUB_BUDGET = 2400000, MIN_HUBS = 3 };
enum { ALL_COMPARED = 2 * MAX_HUBS }; /* up to here, hubs would save little */
enum { WORD_BITS = 4096, WORD_BLOCKS = WORD_BITS / 64 };

typedef struct {
    uint64_t present[WORD_BLOCKS];
    int count;
} word_set;

/* Words long enough that most are absent from an unrelated sequence. */
static void collect_words(const sequence *from, int word_length, word_set *out)
{
    uint64_t word = 0;
    for (int i = 0; i < from->length; i++) {
        word = (word << 4 | from->masks[i]) & (((uint64_t)1 << 4 * word_length) - 1);
        const uint64_t bit = mix_bits(word) % WORD_BITS;
        out->present[bit / 64] |= (uint64_t)1 << bit % 64;
    }
    for (int k = 0; k < WORD_BLOCKS; k++)
        out->count += __builtin_popcountll(out->present[k]);
}

static void measure_similarity(const family *sequences, word_set *words, float *similarity)
{
    const int count = sequences->count;
    for (int a = 0; a < count; a++) {
        collect_words(&sequences->sequences[a], sequences->longest > 400 ? 8 : 5, &words[a]);
        for (int b = 0; b <= a; b++) {
            int shared = 0;
            for (int k = 0; k < WORD_BLOCKS; k++)
                shared += __builtin_popcountll(words[a].present[k] & words[b].present[k]);
            similarity[a * count + b] = similarity[b * count + a] =
                2.0F * (float)shared / (float)(words[a].count + words[b].count);
        }
    }
}

/* The sequence that most raises the summed similarity of all sequences to their nearest hub, which
 * `covered` holds. */
static int next_hub(const float *similarity, int count, const float *covered, const bool *is_hub)
{
    int best = -1;
    double best_gain = -1;
    for (int a = 0; a < count; a++) {
        double gain = 0;
        for (int b = 0; b < count; b++)
            gain += b == a ? 0 : max_real(similarity[a * count + b] - covered[b], 0);
        if (!is_hub[a] && gain > best_gain) {
            best = a;
            best_gain = gain;
        }
    }
    return best;
}

static void compare_with_nearest(matcher *self, int a, float *similarity)
{
    similarity[a] = -1;
    for (int k = 0; k < NEAREST; k++) {
        int nearest = 0;
        for (int b = 1; b < self->family->count; b++)
            if (similarity[b] > similarity[nearest])
                nearest = b;
        matcher_compare(self, a, nearest);
        similarity[nearest] = -1;
    }
}

bf_status neighbours_choose(matcher *self, bf_error *err)
{
    const int count = self->family->count;
    if (count <= ALL_COMPARED) {
        for (int a = 0; a < count; a++)
            for (int b = a + 1; b < count; b++)
                matcher_compare(self, a, b);
        return BF_OK;
    }
    pool memory = {0};
    word_set *words = POOL_NEW(&memory, word_set, count);
    float *similarity = POOL_NEW(&memory, float, count *count);
    float *covered = POOL_NEW(&memory, float, count);
    bool *is_hub = POOL_NEW(&memory, bool, count);
    if (memory.failed)
        return pool_finish(&memory, BF_ERR_MEMORY, err);
    measure_similarity(self->family, words, similarity);
    const int hubs = clamp_int(HUB_BUDGET / self->family->residues, MIN_HUBS, MAX_HUBS);
    for (int k = 0; k < hubs; k++) {
        const int hub = next_hub(similarity, count, covered, is_hub);
        is_hub[hub] = true;
        for (int b = 0; b < count; b++) {
            covered[b] = fmaxf(covered[b], similarity[hub * count + b]);
            matcher_compare(self, hub, b);
        }
    }
    for (int a = 0; a < count; a++)
        compare_with_nearest(self, a, similarity + a * count);
    pool_free(&memory);
    return BF_OK;
}
