/* Nussinov's recursion (Nussinov et al. 1978) over the admitted pairs alone. It keeps the best
 * score under each pair and no table of spans, so memory is linear. */
#include "core/pool.h"
#include "summary/decode/pair_decoding.h"

typedef struct {
    int j;
    double score; /* its own gain, and once known, the best of what it encloses */
} nested_pair;

typedef struct {
    int *first; /* site i opens pairs first[i] to first[i + 1] - 1, the shortest first */
    int *open;  /* its first pair whose inside is not scored yet */
    nested_pair *pairs;
    double *best; /* best[i]: from site i to the end of the span last scanned */
    int *opened;  /* the pair that best[i] opens at i, or -1 */
} nesting;

/* Scores the span from `from` up to, but without, `end`. */
static void scan_span(const nesting *self, int from, int end)
{
    self->best[end] = 0;
    for (int i = end - 1; i >= from; i--) {
        self->best[i] = self->best[i + 1];
        self->opened[i] = -1;
        for (int k = self->first[i]; k < self->first[i + 1] && self->pairs[k].j < end; k++) {
            const double score = self->pairs[k].score + self->best[self->pairs[k].j + 1];
            if (score > self->best[i]) {
                self->best[i] = score;
                self->opened[i] = k;
            }
        }
    }
}

static void list_pairs(const pair_choice *choice, const nesting *self)
{
    const pair_matrix *pairs = choice->pairs;
    int count = 0;
    int k = 0;
    for (int i = 0; i < pairs->length; i++) {
        for (; k < pairs->count && pairs->entries[k].i == i; k++) {
            const pair_entry pair = pairs->entries[k];
            const double reward = 2.0 * pairs->length * choice_demands(choice, pair);
            if (choice_admits(choice, pair))
                self->pairs[count++] =
                    (nested_pair){pair.j, pair.probability - choice->threshold + reward};
        }
        self->open[i] = self->first[i];
        self->first[i + 1] = count;
    }
}

/* One scan scores the insides of all pairs that close at j. Those that close earlier are done. */
static void close_pairs_at(const nesting *self, int j)
{
    bool scanned = false;
    for (int i = 0; i < j; i++) {
        if (self->open[i] == self->first[i + 1] || self->pairs[self->open[i]].j != j)
            continue;
        if (!scanned)
            scan_span(self, i + 1, j);
        scanned = true;
        self->pairs[self->open[i]++].score += self->best[i + 1];
    }
}

/* Scanning under a pair overwrites only what lies under it, so one pass from the left will do. */
static void trace_back(const nesting *self, structure *out)
{
    scan_span(self, 0, out->length);
    for (int i = 0; i < out->length; i++) {
        if (out->partner[i] != UNPAIRED || self->opened[i] < 0)
            continue;
        const int j = self->pairs[self->opened[i]].j;
        structure_pair(out, i, j, 0);
        scan_span(self, i + 1, j);
    }
}

bf_status nested_decode(const pair_choice *choice, structure *out, bf_error *err)
{
    const int length = choice->pairs->length;
    pool memory = {0};
    const nesting self = {
        .first = POOL_NEW(&memory, int, length + 1),
        .open = POOL_NEW(&memory, int, length),
        .pairs = POOL_NEW(&memory, nested_pair, choice->pairs->count),
        .best = POOL_NEW(&memory, double, length + 1),
        .opened = POOL_NEW(&memory, int, length),
    };
    if (!memory.failed) {
        list_pairs(choice, &self);
        for (int j = 1; j < length; j++)
            close_pairs_at(&self, j);
        structure_clear(out, length);
        trace_back(&self, out);
    }
    return pool_finish(&memory, BF_OK, err);
}
