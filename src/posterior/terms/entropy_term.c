#include "posterior/terms/entropy_term.h"

#include <math.h>

#include "core/numbers.h"

enum {
    ENTROPY_LOOP_FACTOR, /* times ln(length) is the log weight of a loop; negative */
    ENTROPY_MIN_STRETCH, /* shorter loops are charged as if they had this length */
    ENTROPY_FACING_GAP,  /* the log weight of each base that pairs with a gap; negative */
    ENTROPY_MIN_HELIX,   /* the fewest pairs in a helix */
    ENTROPY_MIN_HAIRPIN, /* the fewest columns between the two of a pair */
    ENTROPY_WEIGHTS
};

/* Stands in for a multiloop's size in proposals, whose inside sums do not know it. */
enum { USUAL_MULTILOOP = 14 };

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

/* Two strands close a loop if a walk from the 5' one, over unpaired columns and along the helices
 * that it meets, arrives at the 3' one. Returns the loop's unpaired columns and clears their
 * stretches, or 0 if the walk runs into a pseudoknot. No two walks share a stretch. */
static int take_loop(const int *mate, int opener, int *stretch_after)
{
    int length = stretch_after[opener];
    for (int from = opener; from + 1 != mate[opener]; length += stretch_after[from]) {
        if (mate[from + 1] < from + 1 || mate[from + 1] > mate[opener])
            return 0;
        from = mate[from + 1];
    }
    int from = opener;
    do {
        stretch_after[from] = 0;
        from = mate[from + 1];
    } while (from != opener);
    return length;
}

double entropy_of_strands(const term_context *context, const int *mate, int *stretch_after,
                          int count)
{
    const double *loop_weight = context->tables;
    double sum = 0;
    for (int k = 0, depth = 0; k < count; k++) {
        depth += mate[k] > k ? 1 : -1;
        if (mate[k] > k)
            sum += loop_weight[take_loop(mate, k, stretch_after)];
        /* What no loop took lies in a pseudoknot, or outside all pairs, where it is free. */
        sum += loop_weight[depth > 0 ? stretch_after[k] : 0];
    }
    return sum;
}

static double loop_entropy(const term_context *context, const structure *pairs, int *scratch)
{
    int *strand_of = scratch, *mate = strand_of + pairs->length,
        *stretch_after = mate + pairs->length;
    int count = 0;
    for (int c = 0, last = 0; c < pairs->length; c++) {
        const int partner = pairs->partner[c];
        if (partner == UNPAIRED)
            continue;
        if (partner < c) {
            mate[count] = strand_of[partner];
            mate[mate[count]] = count;
        }
        if (count > 0)
            stretch_after[count - 1] = c - last - 1;
        stretch_after[count] = 0;
        strand_of[c] = count++;
        last = c;
    }
    return entropy_of_strands(context, mate, stretch_after, count);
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
    const double loops = loop_entropy(context, &at->structure, scratch);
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

static float entropy_of_size(const double *weights, int size)
{
    if (size == 0)
        return 0;
    return (float)(weights[ENTROPY_LOOP_FACTOR] *
                   log(max_real((double)size / SIZE_STEPS, weights[ENTROPY_MIN_STRETCH])));
}

static void add_loop_scores(const term_context *context, int page, loop_scores *sum)
{
    (void)page;
    const double *weights = context->weights;
    for (int size = 0; size <= MAX_HAIRPIN_SIZE; size++)
        sum->hairpin[size] += entropy_of_size(weights, size);
    for (int left = 0; left <= MAX_INTERIOR_SIDE; left++)
        for (int right = 0; right <= MAX_INTERIOR_SIDE; right++)
            sum->interior[left][right] += entropy_of_size(weights, left + right);
    sum->branching += entropy_of_size(weights, USUAL_MULTILOOP * SIZE_STEPS);
    if (context->sizes_exempt)
        return;
    sum->limits.min_hairpin =
        max_int(sum->limits.min_hairpin, (int)ceil(weights[ENTROPY_MIN_HAIRPIN]));
    sum->limits.min_pairs = max_int(sum->limits.min_pairs, (int)ceil(weights[ENTROPY_MIN_HELIX]));
    for (int pairs = 1; pairs < LONG_HELIX && pairs < weights[ENTROPY_MIN_HELIX]; pairs++)
        sum->short_helix[pairs - 1] = -INFINITY;
}

static const term_parameter parameters[] = {
    {"loop_factor", .count = 1},
    {"min_stretch", .count = 1, .flags = PARAMETER_LIMIT},
    {"facing_gap", .count = 1},
    {"min_helix", .count = 1, .flags = PARAMETER_LIMIT},
    {"min_hairpin", .count = 1, .flags = PARAMETER_LIMIT},
    {0},
};

const term entropy_term = {
    .name = "entropy",
    .parameters = parameters,
    .on_structure = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .add_pair_scores = add_pair_scores,
    .add_loop_scores = add_loop_scores,
};
