#include "posterior/terms/pair_term.h"

#include <limits.h>

#include "posterior/terms/features.h"
#include "posterior/terms/pair_codes.h"
#include "posterior/terms/residue_features.h"

static const double ROOT_BREAKPOINTS[] = {0, 0.1, 0.25, 0.5, 0.8, 1}; /* of a probability */

/* The coarse features of a column pair in one sequence. */
enum {
    ANY_PAIR,
    ONE_GAP,
    TWO_GAPS,
    CLASS,
    INNER =
        CLASS + PAIR_CLASSES, /* the next pair's class, if this one is not canonical and if it is */
    OUTER = INNER + 2 * PAIR_CLASSES,
    FREE = OUTER + 2 * PAIR_CLASSES,
    STACK = FREE + FREE_LEVELS,
    OWN_PROBABILITY = STACK + STACK_LEVELS,
    SHARED_PROBABILITY = OWN_PROBABILITY + COUNT_OF(ROOT_BREAKPOINTS),
    NEAR_ENDS = SHARED_PROBABILITY + COUNT_OF(ROOT_BREAKPOINTS),
    RESIDUE,
    FEATURES = RESIDUE + RESIDUE_FEATURES
};

/* A coarse feature weighs base + variety * log_neff, plus page_two on that page. The fine
 * ones, by the very bases, are alike everywhere. */
enum { BASE = 0, LOG_NEFF = FEATURES, PAGE_TWO = 2 * FEATURES, INNER_BASES = 3 * FEATURES };
enum { TETRALOOP = INNER_BASES + CLOSING, OUTER_BASES = TETRALOOP + TETRALOOPS };

/* The features before INNER also change with the depth of the family. COVERAGE is for the log of
 * the share of the family that has both ends of the pair. MARGIN is for each residue by
 * which an end lies out in a margin: the chance that homology goes on falls geometrically.
 * MISSING, by page, is explained at score_present(). */
enum { DEPTH = OUTER_BASES + CLOSING, COVERAGE = DEPTH + INNER, MARGIN, MISSING };

/* What the witnesses say, times their strength. Each level that the covariation has reached adds a
 * weight, so that rare levels borrow from the common ones. */
enum { COVARIATION = MISSING + PAGES };

/* "xx" is a pair that is not canonical. "GC/AU" is a GC pair whose neighbours form AU. */
#define FIRST_LABELS "any_pair one_gap two_gaps\nxx GU AU GC"
static const char LABELS[] =
    FIRST_LABELS "\n"

                 "xx/inner_xx xx/inner_GU xx/inner_AU xx/inner_GC\n"
                 "inner_xx inner_GU inner_AU inner_GC\n"
                 "xx/outer_xx xx/outer_GU xx/outer_AU xx/outer_GC\n"
                 "outer_xx outer_GU outer_AU outer_GC\n"
                 "unpaired_0 unpaired_1 unpaired_2 unpaired_3\n"
                 "stack<6 stack=6 stack=9 stack=12\n"
                 "stack=15 stack=18 stack=21 stack=24\n"
                 "own_p=0 own_p=.01 own_p=.06 own_p=.25 own_p=.64 own_p=1\n"
                 "family_p=0 family_p=.01 family_p=.06 family_p=.25 family_p=.64 family_p=1\n"
                 "near_ends\n" RESIDUE_FEATURE_LABELS;

#define BY_NEIGHBOURS(pair)                                                                        \
    pair "/AA " pair "/AC " pair "/AG " pair "/AU " pair "/CA " pair "/CC " pair "/CG " pair       \
         "/CU\n" pair "/GA " pair "/GC " pair "/GG " pair "/GU " pair "/UA " pair "/UC " pair      \
         "/UG " pair "/UU\n"
static const char BASE_LABELS[] = BY_NEIGHBOURS("xx") BY_NEIGHBOURS("AU") BY_NEIGHBOURS("CG")
    BY_NEIGHBOURS("GC") BY_NEIGHBOURS("UA") BY_NEIGHBOURS("GU") BY_NEIGHBOURS("UG");

static const term_parameter parameters[] = {
    {"base", .count = FEATURES, .labels = LABELS},
    {"variety", .count = FEATURES, .labels = LABELS},
    {"page_two", .count = FEATURES, .labels = LABELS},
    {"inner_bases", .count = CLOSING, .labels = BASE_LABELS},
    {"tetraloop", .count = TETRALOOPS, .labels = "other GNRA UNCG"},
    {"outer_bases", .count = CLOSING, .labels = BASE_LABELS},
    {"depth", .count = INNER, .flags = PARAMETER_OPTIONAL, .labels = FIRST_LABELS},
    {"coverage", .count = 1, .flags = PARAMETER_OPTIONAL},
    {"margin", .count = 1, .flags = PARAMETER_OPTIONAL},
    {"missing", .count = PAGES, .flags = PARAMETER_OPTIONAL, .labels = "page_one page_two"},
    {"covariation", .count = WITNESS_CODES - 1, .flags = PARAMETER_OPTIONAL,
     .labels = "z>3 z>4.5 z>7 z>10"},
    {0},
};

/* The score of a code is the sum of its bytes' scores. */
typedef struct {
    float inner[256], outer[256], own[256], shared[256], witnesses[WITNESS_CODES];
    float gaps[2], missing;
} page_scores;

/* The score of a residue at the 5' end of a pair, and at the 3' end. */
typedef struct {
    float end[2];
} residue_scores;

typedef struct {
    pair_codes codes;
    const residue_features *features;
    residue_scores *residues[PAGES];
    const precomputed_sequence *precomputed;
    const witness_table *witnesses;
    int16_t *rounded; /* for proposals: the score of each code's pair on page one */
} sequence_tables;

enum { ROUNDED_UNITS = 128 }; /* in a log weight of 1 */

typedef struct {
    sequence_tables *sequences;
    page_scores pages[PAGES];
} pair_tables;

typedef struct {
    feature_sum sum;
    family_size size;
    int page;
    double amount;
} pair_features;

bool pair_term_is_offset(int weight)
{
    return weight == BASE + ANY_PAIR || weight == LOG_NEFF + ANY_PAIR || weight == DEPTH + ANY_PAIR;
}

static void add_feature(pair_features *self, int feature, double share)
{
    const double amount = self->amount * share;
    feature_add(&self->sum, BASE + feature, amount);
    feature_add(&self->sum, LOG_NEFF + feature, amount * self->size.log_neff);
    if (feature < INNER)
        feature_add(&self->sum, DEPTH + feature, amount * self->size.depth);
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
    const interpolation place = interpolate(ROOT_BREAKPOINTS, COUNT_OF(ROOT_BREAKPOINTS),
                                            (double)level / (PROBABILITY_LEVELS - 1));
    add_feature(self, first + place.below, 1 - place.above_share);
    add_feature(self, first + place.below + 1, place.above_share);
}

static void add_own(pair_features *self, int code)
{
    add_feature(self, STACK + code % STACK_LEVELS, 1);
    add_probability(self, OWN_PROBABILITY, code / STACK_LEVELS);
}

static void add_shared(pair_features *self, int code)
{
    add_feature(self, FREE + code % FREE_LEVELS, 1);
    add_probability(self, SHARED_PROBABILITY, code / FREE_LEVELS);
}

static void add_witnesses(pair_features *self, int code)
{
    for (int level = 0; level < code; level++)
        feature_add(&self->sum, COVARIATION + level, self->amount);
}

static void add_residue(pair_features *self, const residue_features *residue, bool closing)
{
    for (int k = 0; k < RESIDUE_FEATURES; k++)
        add_feature(self, RESIDUE + k, residue_feature(residue, k, closing));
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
    const family *sequences = context->family;
    tables->sequences = POOL_NEW(memory, sequence_tables, sequences->count);
    residue_features **features = residue_features_create(sequences, context->precomputed, memory);
    for (int s = 0; s < sequences->count && !memory->failed; s++) {
        sequence_tables *own = &tables->sequences[s];
        own->features = features[s];
        own->witnesses = &context->precomputed->witnesses;
        own->precomputed = &context->precomputed->sequences[s];
        for (int page = 0; page < PAGES; page++)
            own->residues[page] = POOL_NEW(memory, residue_scores, sequences->sequences[s].length);
        pair_codes_init(&own->codes, &sequences->sequences[s], &context->precomputed->sequences[s],
                        memory);
        own->rounded = POOL_NEW(memory, int16_t, pair_code_count(sequences->sequences[s].length));
    }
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

/* The two ends' values add up to about the log of pair_coverage(). */
static float log_coverage(const precomputed_sequence *own, int i, bool closing)
{
    return logf(closing ? own->unfinished[i] : own->begun[i]);
}

static void weigh_residues(const term_context *context, pair_features blank)
{
    const pair_tables *tables = context->tables;
    const float per_coverage = (float)(blank.amount * context->weights[COVERAGE]);
    const float per_margin = (float)(blank.amount * context->weights[MARGIN]);
    float weights[RESIDUE_FEATURES];
    for (int k = 0; k < RESIDUE_FEATURES; k++) {
        blank.sum.score = 0;
        add_feature(&blank, RESIDUE + k, 1);
        weights[k] = (float)blank.sum.score;
    }
    for (int s = 0; s < context->family->count; s++) {
        const sequence_tables *own = &tables->sequences[s];
        for (int i = 0; i < context->family->sequences[s].length; i++) {
            const float margin = per_margin * (float)margin_depth(own->precomputed, i);
            residue_scores scores = {{margin, margin}};
            for (int k = 0; k < 2 * RESIDUE_FEATURES; k++)
                scores.end[k % 2] +=
                    weights[k / 2] * residue_feature(&own->features[i], k / 2, k % 2);
            for (int end = 0; end < 2; end++)
                scores.end[end] += per_coverage * log_coverage(own->precomputed, i, end);
            own->residues[blank.page][i] = scores;
        }
    }
}

/* Whether a gap of the row at this pair is missing data. `places` gives, for a gap, the column that
 * it follows; that decides whether it lies beyond the row's ends. */
static inline bool is_missing(row_span span, column_pair places, int i, int j)
{
    return (i == GAP && (places.left < span.first || places.left >= span.last)) ||
           (j == GAP && (places.right < span.first || places.right >= span.last));
}

/* A row that misses an end of the pair scores m, and one that has both m + (s - m) / coverage.
 * If as many rows are present as the coverage says, the ms cancel and leave the mean of s over
 * those rows. A whole sequence that merely slides its end away from the pair pays m. */
static inline float score_present(const page_scores *scores, const sequence_tables *own, int page,
                                  int i, int j)
{
    const pair_code code = pair_code_at(&own->codes, i, j);
    const float present = (scores->inner[code.inner] + scores->outer[code.outer]) +
                          (scores->own[code.own] + scores->shared[code.shared]) +
                          scores->witnesses[witness_code(own->witnesses, own->precomputed, i, j)] +
                          (own->residues[page][i].end[0] + own->residues[page][j].end[1]);
    return scores->missing + (present - scores->missing) / pair_coverage(own->precomputed, i, j);
}

static inline float score_residues(const pair_tables *tables, const sequence_tables *own, int page,
                                   row_span span, column_pair places, int i, int j)
{
    const page_scores *scores = &tables->pages[page];
    if ((i | j) < 0)
        return is_missing(span, places, i, j) ? scores->missing : scores->gaps[i == j];
    return score_present(scores, own, page, i, j);
}

static void round_scores(const pair_tables *tables, const sequence_tables *own, int length)
{
    for (int i = 0; i < length; i++) {
        for (int j = i + 1; j < length; j++) {
            const float units = ROUNDED_UNITS * score_present(&tables->pages[0], own, 0, i, j);
            own->rounded[own->codes.row_start[i] + j] =
                (int16_t)lrint(min_real(max_real(units, INT16_MIN), INT16_MAX));
        }
    }
}

static void weigh(const term_context *context)
{
    pair_tables *tables = context->tables;
    for (int page = 0; page < PAGES; page++) {
        page_scores *scores = &tables->pages[page];
        const pair_features blank = {
            {.weights = context->weights}, context->size, page, context->size.structure_factor};
        tabulate(blank, add_inner, CLOSING + PAIR_TYPES * TETRALOOPS, scores->inner);
        tabulate(blank, add_outer, CLOSING * END_LEVELS, scores->outer);
        tabulate(blank, add_own, PROBABILITY_LEVELS * STACK_LEVELS, scores->own);
        tabulate(blank, add_shared, PROBABILITY_LEVELS * FREE_LEVELS, scores->shared);
        tabulate(blank, add_gaps, 2, scores->gaps);
        pair_features heard = blank;
        heard.amount *= context->precomputed->witnesses.strength;
        tabulate(heard, add_witnesses, WITNESS_CODES, scores->witnesses);
        scores->missing = (float)(blank.amount * context->weights[MISSING + page]);
        weigh_residues(context, blank);
    }
    for (int s = 0; s < context->family->count; s++)
        round_scores(tables, &tables->sequences[s], context->family->sequences[s].length);
}

static inline bool edit_reaches(local_edit edit, int column)
{
    return edit.moved != NULL || (column >= edit.start && column < edit.end);
}

/* Lists the 5' columns of the pairs, so that the loops over sequences need not search. Leaves out
 * those that `other` has too, unless it is null or the edit reaches them. */
static int list_pairs(const structure *pairs, const structure *other, local_edit edit, int *lefts)
{
    int count = 0;
    for (int c = 0; c < pairs->length; c++) {
        const int mate = pairs->partner[c];
        const bool is_shared = other != NULL && other->partner[c] == mate &&
                               other->page[c] == pairs->page[c] && !edit_reaches(edit, c) &&
                               !edit_reaches(edit, mate);
        lefts[count] = c;
        count += mate > c && !is_shared;
    }
    return count;
}

/* Over the rows that have moved, or over all if the edit names none. */
static double score_rows(const term_context *context, const state *at, const structure *other,
                         local_edit edit, int *scratch)
{
    const pair_tables *tables = context->tables;
    const structure *pairs = &at->structure;
    const int count = list_pairs(pairs, other, edit, scratch);
    double total = 0;
    for (int s = 0; s < context->family->count; s++) {
        if (edit.moved != NULL && !edit.moved[s])
            continue;
        const int16_t *row = alignment_row(&at->alignment, s);
        const row_span span = alignment_span(&at->alignment, s);
        double sum = 0;
        for (int k = 0; k < count; k++) {
            const column_pair pair = {scratch[k], pairs->partner[scratch[k]]};
            sum += score_residues(tables, &tables->sequences[s], pairs->page[pair.left], span, pair,
                                  row[pair.left], row[pair.right]);
        }
        total += context->precomputed->sequences[s].weight * sum;
    }
    return total;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    return score_rows(context, at, NULL, (local_edit){0}, scratch);
}

static double change(const term_context *context, const state *from, const state *to,
                     local_edit edit, int *scratch)
{
    return score_rows(context, to, &from->structure, edit, scratch) -
           score_rows(context, from, &to->structure, edit, scratch);
}

static void add_residues(pair_features *features, const sequence_tables *own, int i, int j)
{
    const pair_code code = pair_code_at(&own->codes, i, j);
    const double coverage = pair_coverage(own->precomputed, i, j);
    feature_add(&features->sum, MISSING + features->page, features->amount * (1 - 1 / coverage));
    features->amount /= coverage;
    add_residue(features, &own->features[i], false);
    add_residue(features, &own->features[j], true);
    add_inner(features, code.inner);
    add_outer(features, code.outer);
    add_own(features, code.own);
    add_shared(features, code.shared);
    feature_add(&features->sum, MARGIN,
                features->amount *
                    (margin_depth(own->precomputed, i) + margin_depth(own->precomputed, j)));
    feature_add(&features->sum, COVERAGE,
                features->amount * (log_coverage(own->precomputed, i, false) +
                                    log_coverage(own->precomputed, j, true)));
    features->amount *= own->witnesses->strength;
    add_witnesses(features, witness_code(own->witnesses, own->precomputed, i, j));
}

static void gradient(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum)
{
    const pair_tables *tables = context->tables;
    const int count = list_pairs(&at->structure, NULL, (local_edit){0}, scratch);
    pair_features features = {{context->weights, sum, scale, 0}, context->size, 0, 0};
    for (int s = 0; s < context->family->count; s++) {
        const int16_t *row = alignment_row(&at->alignment, s);
        const row_span span = alignment_span(&at->alignment, s);
        for (int k = 0; k < count; k++) {
            const column_pair pair = {scratch[k], at->structure.partner[scratch[k]]};
            const int i = row[pair.left], j = row[pair.right];
            features.page = at->structure.page[pair.left];
            features.amount =
                context->precomputed->sequences[s].weight * context->size.structure_factor;
            if (i != GAP && j != GAP)
                add_residues(&features, &tables->sequences[s], i, j);
            else if (is_missing(span, pair, i, j))
                feature_add(&features.sum, MISSING + features.page, features.amount);
            else
                add_gaps(&features, i == j);
        }
    }
}

static void add_pair_scores(const term_context *context, const pair_batch *batch, float *sum)
{
    const pair_tables *tables = context->tables;
    const column_pair *places = batch->places != NULL ? batch->places : batch->pairs;
    for (int r = 0; r < batch->row_count; r++) {
        const int s = batch->rows[r];
        const int16_t *row = alignment_row(batch->alignment, s);
        const row_span span = alignment_span(batch->alignment, s);
        const sequence_tables own = tables->sequences[s];
        const float weight = (float)context->precomputed->sequences[s].weight;
        const float unit = weight / ROUNDED_UNITS;
        for (int k = 0; k < batch->pair_count; k++) {
            const int i = row_cell(row, batch->pairs[k].left);
            const int j = row_cell(row, batch->pairs[k].right);
            if ((i | j | -batch->page) >= 0)
                sum[k] += unit * own.rounded[own.codes.row_start[i] + j];
            else
                sum[k] += weight * score_residues(tables, &own, batch->page, span, places[k], i, j);
        }
    }
}

const term pair_term = {
    .name = "pairs",
    .parameters = parameters,
    .on_structure = true,
    .needs_precomputed = true,
    .scores_bases = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .change = change,
    .gradient = gradient,
    .add_pair_scores = add_pair_scores,
};
