#include "posterior/terms/probing_term.h"

#include "core/alphabet.h"
#include "posterior/terms/features.h"

static const float FOLD_CENTRE = 0.4F;
static const double RANK_BREAKPOINTS[] = {0.1, 0.3, 0.5, 0.65, 0.8, 0.9, 1};
enum { RANK_POINTS = COUNT_OF(RANK_BREAKPOINTS), CURVES = HELIX_PLACES * RANK_POINTS };

#define BY_RANK(place)                                                                             \
    place "@.1 " place "@.3 " place "@.5 " place "@.65 " place "@.8 " place "@.9 " place "@1"
static const char LABELS[] = BY_RANK("end") "\n" BY_RANK("inside");

enum { TRUST = PROBES * CURVES, CONSERVED, OWN_SHARE, FOLD };
static const term_parameter parameters[] = {
    {"shape", .count = CURVES, .labels = LABELS},
    {"dms", .count = CURVES, .labels = LABELS},
    {"trust", .count = 1},     /* multiplies the curves, since neighbours' errors go together */
    {"conserved", .count = 1}, /* multiplies this term, as the likelihood has its weight */
    {"own_share", .count = 1}, /* of the bases outside conserved pairs, those in their own pairs */
    {"fold", .count = 1}, /* for the root of the pair's McCaskill probability, given the data */
    {0},
};

double probing_log_odds(const double *weights, probe_kind probe, int place, double rank)
{
    const interpolation at = interpolate(RANK_BREAKPOINTS, RANK_POINTS, rank);
    const double *below = weights + probe * CURVES + place * RANK_POINTS + at.below;
    return weights[TRUST] * (below[0] + at.above_share * (below[1] - below[0]));
}

/* By sequence, each residue's score in a conserved pair; null without data. */
static void *prepare(const term_context *context, pool *memory)
{
    float **scores = POOL_NEW(memory, float *, context->family->count);
    for (int s = 0; s < context->knowledge->count && scores != NULL; s++)
        if (context->knowledge->sequences[s].log_odds[HELIX_END] != NULL)
            scores[s] = POOL_NEW(memory, float, context->family->sequences[s].length);
    return scores;
}

/* A low reactivity is weak evidence for a conserved pair, since the base may have a pair of its
 * own; a high one is strong evidence against. */
static void weigh(const term_context *context)
{
    float *const *scores = context->tables;
    const double own = min_real(max_real(context->weights[OWN_SHARE], 0), 1);
    for (int s = 0; s < context->family->count; s++) {
        for (int i = 0; scores[s] != NULL && i < context->family->sequences[s].length; i++) {
            double *const *log_odds = context->knowledge->sequences[s].log_odds;
            const double odds = (exp(log_odds[HELIX_END][i]) + exp(log_odds[HELIX_INSIDE][i])) / 2;
            scores[s][i] =
                (float)(context->weights[CONSERVED] * log(odds / (own * odds + 1 - own)));
        }
    }
}

/* Data and energies together say more than either does base by base, but nothing of page two. */
static float score_residues(const term_context *context, int s, int page, int i, int j)
{
    const float *scores = ((float *const *)context->tables)[s];
    const uint8_t *masks = context->family->sequences[s].masks;
    if (i == GAP || j == GAP)
        return 0;
    const float folded =
        sqrtf(sparse_at(&context->precomputed->sequences[s].pairs, i, j)) - FOLD_CENTRE;
    return (masks_can_pair(masks[i], masks[j]) ? scores[i] + scores[j] : 0) +
           (page == 0 ? (float)context->weights[FOLD] * folded : 0);
}

static double score(const term_context *context, const state *at, int *scratch)
{
    (void)scratch;
    float *const *scores = context->tables;
    const int *partner = at->structure.partner;
    double sum = 0;
    for (int s = 0; s < context->family->count; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        for (int c = 0; scores[s] != NULL && c < at->structure.length; c++)
            if (partner[c] > c)
                sum += score_residues(context, s, at->structure.page[c], row[c], row[partner[c]]);
    }
    return sum;
}

static void add_pair_scores(const term_context *context, const pair_batch *batch, float *sum)
{
    float *const *scores = context->tables;
    for (int r = 0; r < batch->row_count; r++) {
        const int s = batch->rows[r];
        const int16_t *row = alignment_row(batch->alignment, s);
        for (int k = 0; scores[s] != NULL && k < batch->pair_count; k++)
            sum[k] += score_residues(context, s, batch->page, row_cell(row, batch->pairs[k].left),
                                     row_cell(row, batch->pairs[k].right));
    }
}

const term probing_term = {
    .name = "probing",
    .parameters = parameters,
    .on_structure = true,
    .needs_precomputed = true,
    .makes_pages_state = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .add_pair_scores = add_pair_scores,
};
