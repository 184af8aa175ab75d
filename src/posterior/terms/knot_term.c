/* Trained: where the pairs of page two sit among the loops of page one. */
#include "posterior/term.h"
#include "posterior/terms/features.h"

/* A label is KINDS * (1 + the column that opens the loop) + the kind. */
enum { EXTERIOR, HAIRPIN, INNER, KINDS };

enum { UNCROSSED, ENDS };
static const term_parameter parameters[] = {
    {"uncrossed", .count = 1},                 /* both ends in one loop: no pseudoknot at all */
    {"ends", .count = KINDS * (KINDS + 1) / 2, /* by the two kinds of loop, as a lower triangle */
     .labels = "exterior:exterior\nhairpin:exterior hairpin:hairpin\ninner:exterior inner:hairpin "
               "inner:inner"},
    {0},
};

/* Labels each column that is not paired on page one with the loop of that page in which it lies.
 * `scratch` holds a number a column. */
static void label_loops(const structure *pairs, int *labels, int *scratch)
{
    int *open = scratch;
    int depth = 0;
    int label = EXTERIOR;
    for (int c = 0; c < pairs->length; c++) {
        const int mate = pairs->page[c] == 0 ? pairs->partner[c] : UNPAIRED;
        if (mate > c) {
            int next = c + 1;
            while (pairs->partner[next] == UNPAIRED || pairs->page[next] != 0)
                next++;
            open[depth++] = label;
            label = KINDS * (c + 1) + (next == mate ? HAIRPIN : INNER);
        } else if (mate != UNPAIRED) {
            label = open[--depth];
        }
        labels[c] = label;
    }
}

static int feature_of(int left_label, int right_label)
{
    const int high = max_int(left_label % KINDS, right_label % KINDS);
    const int low = min_int(left_label % KINDS, right_label % KINDS);
    return left_label == right_label ? UNCROSSED : ENDS + high * (high + 1) / 2 + low;
}

static void add_crossing_scores(const term_context *context, const structure *pairs,
                                const pair_batch *batch, int *scratch, float *sum)
{
    if (batch->page == 0)
        return;
    int *labels = scratch + pairs->length;
    label_loops(pairs, labels, scratch);
    const double factor = context->size.structure_factor;
    for (int k = 0; k < batch->pair_count; k++) {
        const column_pair pair = batch->pairs[k];
        sum[k] +=
            (float)(context->weights[feature_of(labels[pair.left], labels[pair.right])] * factor);
    }
}

static double sum_features(const term_context *context, const structure *pairs, int *scratch,
                           feature_sum sum)
{
    int *labels = scratch + pairs->length;
    bool labelled = false;
    for (int c = 0; c < pairs->length; c++) {
        if (pairs->page[c] == 0 || pairs->partner[c] < c)
            continue;
        if (!labelled)
            label_loops(pairs, labels, scratch);
        labelled = true;
        feature_add(&sum, feature_of(labels[c], labels[pairs->partner[c]]),
                    context->size.structure_factor);
    }
    return sum.score;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    return sum_features(context, &at->structure, scratch,
                        (feature_sum){.weights = context->weights});
}

static void gradient(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum)
{
    sum_features(context, &at->structure, scratch, (feature_sum){context->weights, sum, scale, 0});
}

const term knot_term = {
    .name = "knots",
    .parameters = parameters,
    .on_structure = true,
    .needs_precomputed = true,
    .score = score,
    .gradient = gradient,
    .add_crossing_scores = add_crossing_scores,
};
