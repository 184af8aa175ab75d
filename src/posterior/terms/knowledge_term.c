/* What the user knows, under any model: constraints and anchors rule states out; known pairs and
 * SHAPE reactivities favour a consensus that agrees with them. */
#include <math.h>

#include "core/alphabet.h"
#include "posterior/term.h"

enum { KNOWN_PAIR, RIVAL_PAIR, EXTRA_PAIR, PAIRED_BASE, SHAPE };

static const term_parameter parameters[] = {
    {"known_pair", .count = 1},  /* the column pair holds a pair that the user gave */
    {"rival_pair", .count = 1},  /* ... takes a base from a pair of a known structure */
    {"extra_pair", .count = 1},  /* ... would add a canonical pair to a known structure */
    {"paired_base", .count = 1}, /* ... holds a base that is said to be paired */
    {"shape", .count = 1},       /* for each kcal/mol of a paired base's pseudo-energy */
    {0},
};

static double score_against_structure(const term_context *context, int row, int i, int j)
{
    const int *partner = context->knowledge->sequences[row].structure;
    const uint8_t *masks = context->family->sequences[row].masks;
    if (i != GAP && j != GAP && partner[i] == j)
        return context->weights[KNOWN_PAIR];
    if ((i != GAP && partner[i] != UNPAIRED) || (j != GAP && partner[j] != UNPAIRED))
        return context->weights[RIVAL_PAIR];
    if (i != GAP && j != GAP && masks_can_pair(masks[i], masks[j]))
        return context->weights[EXTRA_PAIR];
    return 0;
}

static double score_residues(const term_context *context, int row, int i, int j)
{
    const sequence_knowledge *known = &context->knowledge->sequences[row];
    if (known->structure != NULL)
        return score_against_structure(context, row, i, j);
    if (i == GAP || j == GAP)
        return 0;
    if (!knowledge_allows_pair(known, i, j))
        return -INFINITY;
    double score = 0;
    if (known->rule != NULL && known->rule_partner[i] == j)
        score += context->weights[KNOWN_PAIR];
    else if (known->rule != NULL)
        score +=
            context->weights[PAIRED_BASE] * ((known->rule[i] != '.') + (known->rule[j] != '.'));
    if (known->shape_energy != NULL)
        score += context->weights[SHAPE] * (known->shape_energy[i] + known->shape_energy[j]);
    return score;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    if (anchors_find_stray(context->knowledge, &at->alignment, scratch).sequence >= 0)
        return -INFINITY;
    const int *partner = at->structure.partner;
    double sum = 0;
    for (int s = 0; s < context->knowledge->count; s++) {
        if (!knowledge_bears_on_pairs(&context->knowledge->sequences[s]))
            continue;
        const int16_t *row = alignment_row(&at->alignment, s);
        for (int c = 0; c < at->structure.length; c++)
            if (partner[c] > c)
                sum += score_residues(context, s, row[c], row[partner[c]]);
    }
    return sum;
}

static void add_pair_scores(const term_context *context, const pair_batch *batch, float *sum)
{
    for (int r = 0; r < batch->row_count; r++) {
        const int s = batch->rows[r];
        if (!knowledge_bears_on_pairs(&context->knowledge->sequences[s]))
            continue;
        const int16_t *row = alignment_row(batch->alignment, s);
        for (int k = 0; k < batch->pair_count; k++)
            sum[k] += (float)score_residues(context, s, row_cell(row, batch->pairs[k].left),
                                            row_cell(row, batch->pairs[k].right));
    }
}

const term knowledge_term = {
    .name = "knowledge",
    .parameters = parameters,
    .on_structure = true,
    .score = score,
    .add_pair_scores = add_pair_scores,
};
