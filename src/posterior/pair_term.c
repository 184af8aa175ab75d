#include "posterior/pair_term.h"

#include "posterior/features.h"
#include "posterior/pair_codes.h"

static const double ROOT_KNOTS[] = {0, 0.1, 0.25, 0.5, 0.8, 1}; /* of a probability */

/* The coarse features of one sequence's view of a pair. */
enum {
    ANY_PAIR,
    ONE_GAP,
    TWO_GAPS,
    CLASS,
    INNER =
        CLASS + PAIR_CLASSES, /* the next pair's class, if this one is not canonical and if it is */
    OUTER = INNER + 2 * PAIR_CLASSES,
    FREE = OUTER + 2 * PAIR_CLASSES,
    RUN = FREE + FREE_LEVELS,
    OWN_PROBABILITY = RUN + RUN_LEVELS,
    SHARED_PROBABILITY = OWN_PROBABILITY + COUNT_OF(ROOT_KNOTS),
    NEAR_ENDS = SHARED_PROBABILITY + COUNT_OF(ROOT_KNOTS),
    FEATURES
};

/* A coarse feature weighs base + variety * family_variety(), plus page_two on that page. The fine
 * ones, by the very bases, are alike everywhere. */
enum { BASE = 0, VARIETY = FEATURES, PAGE_TWO = 2 * FEATURES, INNER_BASES = 3 * FEATURES };
enum { TETRALOOP = INNER_BASES + CLOSING, OUTER_BASES = TETRALOOP + TETRALOOPS };
static const term_parameter parameters[] = {{"base", FEATURES},
                                            {"variety", FEATURES},
                                            {"page_two", FEATURES},
                                            {"inner_bases", CLOSING},
                                            {"tetraloop", TETRALOOPS},
                                            {"outer_bases", CLOSING},
                                            {NULL, 0}};

/* The score of a code is the sum of its bytes' scores. */
typedef struct {
    float inner[256], outer[256], own[256], shared[256];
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

static void add_neighbours(pair_features *self, int coarse, int fine, int code)
{
    const int canonical = code / NEIGHBOURS != TYPE_OTHER ? PAIR_CLASSES : 0;
    add_feature(self, coarse + canonical + pair_class_of(pair_type_of(code % NEIGHBOURS)), 1);
    feature_add(&self->sum, fine + code, self->amount);
}

static void add_inner(pair_features *self, int code)
{
    const int type = code < CLOSING ? code / NEIGHBOURS : (code - CLOSING) / TETRALOOPS;
    add_feature(self, ANY_PAIR, 1);
    add_feature(self, CLASS + pair_class_of(type), 1);
    if (code < CLOSING)
        add_neighbours(self, INNER, INNER_BASES, code);
    else
        feature_add(&self->sum, TETRALOOP + (code - CLOSING) % TETRALOOPS, self->amount);
}

static void add_outer(pair_features *self, int code)
{
    add_neighbours(self, OUTER, OUTER_BASES, code / END_LEVELS);
    add_feature(self, NEAR_ENDS, code % END_LEVELS);
}

static void add_probability(pair_features *self, int first, int level)
{
    const knot_place place =
        place_among(ROOT_KNOTS, COUNT_OF(ROOT_KNOTS), (double)level / (PROBABILITY_LEVELS - 1));
    add_feature(self, first + place.below, 1 - place.above_share);
    add_feature(self, first + place.below + 1, place.above_share);
}

static void add_own(pair_features *self, int code)
{
    add_feature(self, RUN + code % RUN_LEVELS, 1);
    add_probability(self, OWN_PROBABILITY, code / RUN_LEVELS);
}

static void add_shared(pair_features *self, int code)
{
    add_feature(self, FREE + code % FREE_LEVELS, 1);
    add_probability(self, SHARED_PROBABILITY, code / FREE_LEVELS);
}

static void add_gaps(pair_features *self, int both)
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

static void tabulate(pair_features blank, void (*add)(pair_features *, int), int codes,
                     float *scores)
{
    for (int code = 0; code < codes; code++) {
        blank.sum.score = 0;
        add(&blank, code);
        scores[code] = (float)blank.sum.score;
    }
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
        tabulate(blank, add_inner, CLOSING + PAIR_TYPES * TETRALOOPS, scores->inner);
        tabulate(blank, add_outer, CLOSING * END_LEVELS, scores->outer);
        tabulate(blank, add_own, PROBABILITY_LEVELS * RUN_LEVELS, scores->own);
        tabulate(blank, add_shared, PROBABILITY_LEVELS * FREE_LEVELS, scores->shared);
        tabulate(blank, add_gaps, 2, scores->gaps);
    }
}

static inline float score_residues(const page_scores *scores, const pair_codes *codes, int i, int j)
{
    if (i == GAP || j == GAP)
        return scores->gaps[i == j];
    const pair_code code = pair_code_at(codes, i, j);
    return (scores->inner[code.inner] + scores->outer[code.outer]) +
           (scores->own[code.own] + scores->shared[code.shared]);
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
                const pair_code code = pair_code_at(&tables->codes[s], i, j);
                add_inner(&features, code.inner);
                add_outer(&features, code.outer);
                add_own(&features, code.own);
                add_shared(&features, code.shared);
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
