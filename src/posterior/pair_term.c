#include "posterior/pair_term.h"

#include "posterior/features.h"
#include "posterior/pair_codes.h"

static const double ROOT_PROBABILITY_KNOTS[] = {0, 0.1, 0.25, 0.5, 0.8, 1};

/* The features of one sequence's view of a pair. */
enum {
    ANY_PAIR,
    ONE_GAP,
    TWO_GAPS,
    CLASS,
    INNER = CLASS + PAIR_CLASSES, /* by class, if the pair is not canonical and if it is */
    OUTER = INNER + 2 * PAIR_CLASSES,
    FREE = OUTER + 2 * PAIR_CLASSES,
    RUN = FREE + FREE_LEVELS,
    PROBABILITY = RUN + RUN_LEVELS,
    FEATURES = PROBABILITY + COUNT_OF(ROOT_PROBABILITY_KNOTS)
};

/* A feature weighs base + variety * family_variety(), plus page_two on that page. */
enum { BASE = 0, VARIETY = FEATURES, PAGE_TWO = 2 * FEATURES };
static const term_parameter parameters[] = {
    {"base", FEATURES}, {"variety", FEATURES}, {"page_two", FEATURES}, {NULL, 0}};

/* The score of a code is low[its low byte] + high[its high byte]. */
typedef struct {
    float low[256];
    float high[256];
    float gaps[2];
} page_scores;

typedef struct {
    pair_codes *codes;
    page_scores pages[PAGES];
} pair_tables;

typedef struct {
    feature_sum sum;
    double variety;
    int page;
    double amount;
} pair_features;

static void add_feature(pair_features *self, int feature, double share)
{
    const double amount = self->amount * share;
    feature_add(&self->sum, BASE + feature, amount);
    feature_add(&self->sum, VARIETY + feature, amount * self->variety);
    if (self->page > 0)
        feature_add(&self->sum, PAGE_TWO + feature, amount);
}

static void add_low_byte(pair_features *self, unsigned code)
{
    const int class = (int)(code % PAIR_CLASSES);
    const int canonical = class != CLASS_OTHER ? PAIR_CLASSES : 0;
    add_feature(self, ANY_PAIR, 1);
    add_feature(self, CLASS + class, 1);
    add_feature(self, INNER + canonical + (int)((code >> INNER_SHIFT) % PAIR_CLASSES), 1);
    add_feature(self, OUTER + canonical + (int)((code >> OUTER_SHIFT) % PAIR_CLASSES), 1);
    add_feature(self, FREE + (int)((code >> FREE_SHIFT) % FREE_LEVELS), 1);
}

static void add_high_byte(pair_features *self, unsigned code)
{
    const double root = (double)(code >> PROBABILITY_SHIFT) / (PROBABILITY_LEVELS - 1);
    const knot_place place =
        place_among(ROOT_PROBABILITY_KNOTS, COUNT_OF(ROOT_PROBABILITY_KNOTS), root);
    add_feature(self, RUN + (int)((code >> RUN_SHIFT) % RUN_LEVELS), 1);
    add_feature(self, PROBABILITY + place.below, 1 - place.above_share);
    add_feature(self, PROBABILITY + place.below + 1, place.above_share);
}

static void add_gaps(pair_features *self, unsigned both)
{
    add_feature(self, ANY_PAIR, 1);
    add_feature(self, both ? TWO_GAPS : ONE_GAP, 1);
}

static void *prepare(const term_context *context, pool *memory)
{
    pair_tables *tables = POOL_NEW(memory, pair_tables, 1);
    if (tables == NULL)
        return NULL;
    tables->codes = POOL_NEW(memory, pair_codes, context->family->count);
    for (int s = 0; s < context->family->count && !memory->failed; s++)
        pair_codes_init(&tables->codes[s], &context->family->sequences[s],
                        &context->guide->sequences[s], memory);
    return tables;
}

static float score_of(pair_features blank, void (*add)(pair_features *, unsigned), unsigned code)
{
    add(&blank, code);
    return (float)blank.sum.score;
}

static void weigh(const term_context *context)
{
    pair_tables *tables = context->tables;
    for (int page = 0; page < PAGES; page++) {
        page_scores *scores = &tables->pages[page];
        const pair_features blank = {{.weights = context->weights},
                                     family_variety(context->guide),
                                     page,
                                     family_excess(context->guide)};
        for (unsigned byte = 0; byte < 256; byte++) {
            scores->low[byte] = score_of(blank, add_low_byte, byte);
            scores->high[byte] = score_of(blank, add_high_byte, byte << 8);
        }
        for (unsigned both = 0; both < 2; both++)
            scores->gaps[both] = score_of(blank, add_gaps, both);
    }
}

static inline float score_residues(const page_scores *scores, const pair_codes *codes, int i, int j)
{
    if (i == GAP || j == GAP)
        return scores->gaps[i == j];
    const unsigned code = pair_code(codes, i, j);
    return scores->low[code & 255] + scores->high[code >> 8];
}

/* Lists the 5' columns of the pairs, so that the loops over sequences need not search. */
static int list_pairs(const structure *pairs, int *lefts)
{
    int count = 0;
    for (int c = 0; c < pairs->length; c++) {
        lefts[count] = c;
        count += pairs->partner[c] > c;
    }
    return count;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    const pair_tables *tables = context->tables;
    const structure *pairs = &at->structure;
    const int count = list_pairs(pairs, scratch);
    double total = 0;
    for (int s = 0; s < context->family->count; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        double sum = 0;
        for (int k = 0; k < count; k++) {
            const int c = scratch[k];
            sum += score_residues(&tables->pages[pairs->page[c]], &tables->codes[s], row[c],
                                  row[pairs->partner[c]]);
        }
        total += context->guide->sequences[s].weight * sum;
    }
    return total;
}

static void gradient(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum)
{
    const pair_tables *tables = context->tables;
    const int count = list_pairs(&at->structure, scratch);
    pair_features features = {
        {context->weights, sum, scale, 0}, family_variety(context->guide), 0, 0};
    for (int s = 0; s < context->family->count; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        features.amount = context->guide->sequences[s].weight * family_excess(context->guide);
        for (int k = 0; k < count; k++) {
            const int i = row[scratch[k]];
            const int j = row[at->structure.partner[scratch[k]]];
            features.page = at->structure.page[scratch[k]];
            if (i == GAP || j == GAP) {
                add_gaps(&features, i == j);
            } else {
                add_low_byte(&features, pair_code(&tables->codes[s], i, j));
                add_high_byte(&features, pair_code(&tables->codes[s], i, j));
            }
        }
    }
}

static void add_pair_scores(const term_context *context, const pair_batch *batch, float *sum)
{
    const pair_tables *tables = context->tables;
    const page_scores *scores = &tables->pages[batch->page];
    for (int r = 0; r < batch->row_count; r++) {
        const int s = batch->rows[r];
        const int16_t *row = alignment_row(batch->alignment, s);
        const pair_codes codes = tables->codes[s];
        const float weight = (float)context->guide->sequences[s].weight;
        for (int k = 0; k < batch->pair_count; k++)
            sum[k] += weight * score_residues(scores, &codes, row_cell(row, batch->pairs[k].left),
                                              row_cell(row, batch->pairs[k].right));
    }
}

const term pair_term = {
    .name = "pairs",
    .parameters = parameters,
    .on_structure = true,
    .needs_guide = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .gradient = gradient,
    .add_pair_scores = add_pair_scores,
};
