#include "posterior/terms/entropy_term.h"

#include <math.h>

#include "core/numbers.h"

/* The tables: the log weight of a loop of each length. */
static void *prepare(const term_context *context, pool *memory)
{
    return POOL_NEW(memory, double, context->max_columns + 1);
}

static void weigh(const term_context *context)
{
    const double *weights = context->weights;
    double *loop_weight = context->tables;
    for (int length = 1; length <= context->max_columns; length++)
        loop_weight[length] =
            weights[ENTROPY_LOOP_FACTOR] * log(max_real(length, weights[ENTROPY_MIN_STRETCH]));
}

static bool sizes_allowed(const structure *pairs, const double *weights)
{
    int stacked = 0;
    for (int i = 0; i < pairs->length; i++) {
        const int j = pairs->partner[i];
        if (j < i)
            continue;
        stacked++;
        if (j > i + 2 && pairs->partner[i + 1] == j - 1)
            continue;
        if (stacked < weights[ENTROPY_MIN_HELIX] || j - i - 1 < weights[ENTROPY_MIN_HAIRPIN])
            return false;
        stacked = 0;
    }
    return true;
}

/* A pair closes a loop if a walk from its 5' column, over unpaired columns and along the pairs
 * that it meets, arrives at its 3' column. Returns the loop's unpaired columns and clears their
 * stretches, or 0 if the walk runs into a pseudoknot. No two walks share a stretch. */
static int take_loop(const structure *pairs, int opener, int *stretch_after)
{
    const int closer = pairs->partner[opener];
    int length = 0;
    for (int from = opener;;) {
        length += stretch_after[from];
        const int next = from + stretch_after[from] + 1;
        if (next == closer)
            break;
        from = pairs->partner[next];
        if (from < next || from > closer)
            return 0;
    }
    int from = opener;
    do {
        const int next = from + stretch_after[from] + 1;
        stretch_after[from] = 0;
        from = pairs->partner[next];
    } while (from != opener);
    return length;
}

static double loop_entropy(const structure *pairs, const double *loop_weight, int *stretch_after)
{
    int unpaired = 0;
    for (int i = pairs->length - 1; i >= 0; i--) {
        stretch_after[i] = unpaired;
        unpaired = pairs->partner[i] == UNPAIRED ? unpaired + 1 : 0;
    }
    double sum = 0;
    int depth = 0;
    for (int i = 0; i < pairs->length; i++) {
        if (pairs->partner[i] == UNPAIRED)
            continue;
        depth += pairs->partner[i] > i ? 1 : -1;
        if (pairs->partner[i] > i)
            sum += loop_weight[take_loop(pairs, i, stretch_after)];
        /* What no loop took lies in a pseudoknot, or outside all pairs, where it is free. */
        if (depth > 0)
            sum += loop_weight[stretch_after[i]];
    }
    return sum;
}

static bool faces_gap(int left_cell, int right_cell)
{
    return (left_cell ^ right_cell) < 0; /* only GAP is negative */
}

static int bases_facing_gaps(const state *at, int *openers)
{
    const int *partner = at->structure.partner;
    int pairs = 0;
    for (int i = 0; i < at->structure.length; i++)
        if (partner[i] > i)
            openers[pairs++] = i;
    int count = 0;
    for (int r = 0; r < at->alignment.rows; r++) {
        const int16_t *row = alignment_row(&at->alignment, r);
        for (int k = 0; k < pairs; k++)
            count += faces_gap(row[openers[k]], row[partner[openers[k]]]);
    }
    return count;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    if (!context->sizes_exempt && !sizes_allowed(&at->structure, context->weights))
        return -INFINITY;
    const double loops = loop_entropy(&at->structure, context->tables, scratch);
    return loops + context->weights[ENTROPY_FACING_GAP] * bases_facing_gaps(at, scratch);
}

static void add_pair_scores(const term_context *context, const pair_batch *batch, float *sum)
{
    const float weight = (float)context->weights[ENTROPY_FACING_GAP];
    for (int r = 0; r < batch->row_count; r++) {
        const int16_t *row = alignment_row(batch->alignment, batch->rows[r]);
        for (int k = 0; k < batch->pair_count; k++) {
            const column_pair pair = batch->pairs[k];
            sum[k] += faces_gap(row_cell(row, pair.left), row_cell(row, pair.right)) ? weight : 0;
        }
    }
}

static const term_parameter parameters[] = {
    {"loop_factor", 1}, {"min_stretch", 1}, {"facing_gap", 1},
    {"min_helix", 1},   {"min_hairpin", 1}, {NULL, 0},
};

const term entropy_term = {
    .name = "entropy",
    .parameters = parameters,
    .on_structure = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .add_pair_scores = add_pair_scores,
};
