/* Trained: matches and gaps between linked sequences, and a few costs a column. Each column's score
 * depends on the column before it and on nothing further back. */
#include <limits.h>
#include <math.h>

#include "core/sparse_build.h"
#include "posterior/term.h"
#include "posterior/terms/features.h"
#include "posterior/terms/gap_counts.h"

/* Of the square root of a match probability. The curve is 0 at the first breakpoint. */
static const double SUPPORT_BREAKPOINTS[] = {0, 0.15, 0.35, 0.6, 0.85, 0.97, 1};

/* The features of one link. */
enum {
    MATCH,
    IDENTITY,
    TRANSITION,
    PAIRED_PROFILE,
    UNPAIRED_PROFILE,
    OPEN,
    SUPPORT,
    FEATURES = SUPPORT + COUNT_OF(SUPPORT_BREAKPOINTS) - 1
};

/* A feature weighs base + distance * ln(2 d + 0.1) + variety * log_neff + depth * log_rows. */
enum { BASE = 0, DISTANCE = FEATURES, LOG_NEFF = 2 * FEATURES, COLUMN = 3 * FEATURES };
enum { GAPPED_COLUMN = COLUMN + 1, PATTERN_CHANGE, COLUMN_DEPTH, DEPTH };
static const char LABELS[] =
    "match identity transition\n"
    "both_paired both_unpaired\n"
    "gap_open\n"
    "p_match=.02 p_match=.12 p_match=.36 p_match=.72 p_match=.94 p_match=1";

static const term_parameter parameters[] = {
    {"base", .count = FEATURES, .labels = LABELS},
    {"distance", .count = FEATURES, .labels = LABELS},
    {"variety", .count = FEATURES, .labels = LABELS},
    {"column", .count = 1},
    {"gapped_column", .count = 1},
    {"pattern_change", .count = 1},
    {"column_depth", .count = 1, .flags = PARAMETER_OPTIONAL},
    {"depth", .count = FEATURES, .flags = PARAMETER_OPTIONAL, .labels = LABELS},
    {0},
};

typedef struct {
    match_tables matches;
    gap_scores *gaps; /* by link */
} link_tables;

typedef struct {
    double base;
    double distance;
    double log_neff;
    double depth;
} link_mix;

static link_mix mix_of(const term_context *context, const sequence_pair *link)
{
    return (link_mix){link->weight, link->weight * log(2 * link->distance + 0.1),
                      link->weight * context->size.log_neff, link->weight * context->size.log_rows};
}

/* Which of IDENTITY and TRANSITION applies to two bases, or MATCH for neither. */
static int kind_of_match(int x, int y)
{
    if (x == BASES || y == BASES || (x ^ y) % 2 == 1)
        return MATCH;
    return x == y ? IDENTITY : TRANSITION;
}

static interpolation interpolate_support(float probability)
{
    return interpolate(SUPPORT_BREAKPOINTS, COUNT_OF(SUPPORT_BREAKPOINTS), sqrtf(probability));
}

static residue_profile *describe(const sequence *bases, const precomputed_sequence *folding,
                                 pool *memory)
{
    residue_profile *profiles = POOL_NEW(memory, residue_profile, bases->length);
    for (int i = 0; profiles != NULL && i < bases->length; i++) {
        const float unpaired = fmaxf(1 - folding->opens[i] - folding->closes[i], 0);
        profiles[i] = (residue_profile){
            {sqrtf(folding->opens[i]), sqrtf(folding->closes[i]), sqrtf(unpaired)},
            mask_base(bases->masks[i])};
    }
    return profiles;
}

static void *prepare(const term_context *context, pool *memory)
{
    const precomputed_data *precomputed = context->precomputed;
    link_tables *tables = POOL_NEW(memory, link_tables, 1);
    if (tables == NULL)
        return NULL;
    tables->matches.residues = POOL_NEW(memory, residue_profile *, context->family->count);
    tables->matches.links = POOL_NEW(memory, match_scores, precomputed->link_count);
    tables->gaps = POOL_NEW(memory, gap_scores, precomputed->link_count);
    for (int s = 0; s < context->family->count && !memory->failed; s++)
        tables->matches.residues[s] =
            describe(&context->family->sequences[s], &precomputed->sequences[s], memory);
    for (int l = 0; l < precomputed->link_count && !memory->failed; l++) {
        const sequence_pair *link = &precomputed->links[l];
        match_scores *scores = &tables->matches.links[l];
        scores->matches[0] = link->matches;
        scores->matches[1] =
            sparse_transpose(&link->matches, context->family->sequences[link->b].length, memory);
        for (int k = 0; k < 2; k++) {
            scores->support[k] = scores->matches[k];
            scores->support[k].value = POOL_NEW(memory, float, sparse_entries(&link->matches));
            scores->support_from[k] = padded_rows_create(&scores->matches[k], memory);
        }
    }
    return tables;
}

/* What an end gap costs to open, as a share of an inner one: nothing if either sequence plainly
 * lacks an end, and in full if the two seem trimmed alike. */
static float flushness(const term_context *context, const sequence_pair *link)
{
    const int last = context->family->sequences[link->b].length - 1;
    return fminf(sparse_at(&link->matches, 0, 0),
                 sparse_at(&link->matches, link->matches.rows - 1, last));
}

static void weigh_link(const term_context *context, const sequence_pair *link, match_scores *scores,
                       gap_scores *gaps)
{
    const link_mix mix = mix_of(context, link);
    const double *all = context->weights;
    float weights[FEATURES];
    for (int f = 0; f < FEATURES; f++)
        weights[f] = (float)(mix.base * all[BASE + f] + mix.distance * all[DISTANCE + f] +
                             mix.log_neff * all[LOG_NEFF + f] + mix.depth * all[DEPTH + f]);
    for (int x = 0; x <= BASES; x++) {
        for (int y = 0; y <= BASES; y++) {
            const int kind = kind_of_match(x, y);
            scores->bases[x][y] = weights[MATCH] + (kind != MATCH ? weights[kind] : 0);
        }
    }
    scores->profile[0] = scores->profile[1] = weights[PAIRED_PROFILE];
    scores->profile[2] = weights[UNPAIRED_PROFILE];
    *gaps = (gap_scores){weights[OPEN], weights[OPEN] * flushness(context, link)};
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < sparse_entries(&link->matches); k++) {
            const interpolation place = interpolate_support(scores->matches[side].value[k]);
            const double below = place.below > 0 ? weights[SUPPORT + place.below - 1] : 0;
            scores->support[side].value[k] =
                (float)(below + place.above_share * (weights[SUPPORT + place.below] - below));
        }
        padded_rows_fill(&scores->support_from[side], &scores->support[side]);
    }
}

static void weigh(const term_context *context)
{
    link_tables *tables = context->tables;
    for (int l = 0; l < context->precomputed->link_count; l++)
        weigh_link(context, &context->precomputed->links[l], &tables->matches.links[l],
                   &tables->gaps[l]);
}

static void add_alignment_scores(const term_context *context, alignment_scores *sum)
{
    const link_tables *tables = context->tables;
    const float column =
        (float)(context->weights[COLUMN] + context->size.log_rows * context->weights[COLUMN_DEPTH]);
    const float gapped = (float)context->weights[GAPPED_COLUMN];
    const float changed = (float)context->weights[PATTERN_CHANGE];
    for (unsigned events = 0; events < GAP_EVENT_SETS; events++)
        sum->columns[events] += column + (events & (GAP_OPENS | GAP_GOES_ON) ? gapped : 0) +
                                (events & (GAP_OPENS | GAP_CLOSES) ? changed : 0);
    for (int l = 0; l < sum->link_count; l++) {
        sum->gaps[l].open += tables->gaps[l].open;
        sum->gaps[l].end_open += tables->gaps[l].end_open;
    }
    sum->ends_are_missing = true;
    sum->matches = &tables->matches;
}

/* One link, ready to score its matches. */
typedef struct {
    const match_scores *scores;
    const residue_profile *a_profiles, *b_profiles;
    int a, b;
} link_view;

static link_view view_of(const term_context *context, int index)
{
    const link_tables *tables = context->tables;
    const sequence_pair *link = &context->precomputed->links[index];
    return (link_view){&tables->matches.links[index], tables->matches.residues[link->a],
                       tables->matches.residues[link->b], link->a, link->b};
}

/* Of position i of a with position j of b. */
static inline float score_match(const link_view *link, int i, int j)
{
    if ((i | j) < 0)
        return 0;
    const residue_profile *x = &link->a_profiles[i], *y = &link->b_profiles[j];
    float match =
        link->scores->bases[x->base][y->base] + sparse_at(&link->scores->support[0], i, j);
    for (int k = 0; k < PROFILE_SIZE; k++)
        match += link->scores->profile[k] * x->profile[k] * y->profile[k];
    return match;
}

static double score_matches(link_view link, const alignment *columns, int start, int end)
{
    const int16_t *a = alignment_row(columns, link.a);
    const int16_t *b = alignment_row(columns, link.b);
    double sum = 0;
    for (int c = start; c < end; c++)
        sum += score_match(&link, a[c], b[c]);
    return sum;
}

/* Sets faced[i] to the position of b aligned with position i of a, or GAP. faced[GAP] absorbs the
 * writes for gaps in a. */
static void list_matches(const link_view *link, const alignment *columns, int *aligned_with)
{
    const int16_t *a = alignment_row(columns, link->a);
    const int16_t *b = alignment_row(columns, link->b);
    for (int c = 0; c < columns->columns; c++)
        aligned_with[a[c]] = b[c];
}

/* Most residues keep their match, and need no score. */
static double change_of_matches(link_view link, int length, const alignment *from,
                                const alignment *to, int *scratch)
{
    int *before = scratch + 1, *after = before + length + 1;
    list_matches(&link, from, before);
    list_matches(&link, to, after);
    double sum = 0;
    for (int i = 0; i < length; i++)
        if (before[i] != after[i])
            sum += (double)score_match(&link, i, after[i]) - score_match(&link, i, before[i]);
    return sum;
}

static double add_columns(const term_context *context, const column_block *block, feature_sum sum)
{
    const gapped_columns counts = count_gapped_columns(block);
    const int width = block->end - block->start;
    feature_add(&sum, COLUMN, width);
    feature_add(&sum, COLUMN_DEPTH, context->size.log_rows * width);
    feature_add(&sum, GAPPED_COLUMN, counts.gapped);
    feature_add(&sum, PATTERN_CHANGE, counts.changed);
    return sum.score;
}

static double score_link_gaps(const term_context *context, const column_block *block, int index)
{
    const link_tables *tables = context->tables;
    const sequence_pair *link = &context->precomputed->links[index];
    const gap_scores *scores = &tables->gaps[index];
    const gap_counts gaps = count_gaps(block, link->a, link->b);
    return (double)scores->open * gaps.opens + (double)scores->end_open * gaps.end_opens;
}

static double score_gaps(const term_context *context, const alignment *columns, int *scratch)
{
    double sum = 0;
    for (int start = 0; start < columns->columns; start += BLOCK_COLUMNS) {
        const column_block block = column_block_read(columns, start, INT_MAX, (row_bits *)scratch);
        sum += add_columns(context, &block, (feature_sum){.weights = context->weights});
        for (int l = 0; l < context->precomputed->link_count; l++)
            sum += score_link_gaps(context, &block, l);
    }
    return sum;
}

static double score(const term_context *context, const state *at, int *scratch)
{
    const alignment *columns = &at->alignment;
    double sum = score_gaps(context, columns, scratch);
    for (int l = 0; l < context->precomputed->link_count; l++)
        sum += score_matches(view_of(context, l), columns, 0, columns->columns);
    return sum;
}

/* A link within one side keeps its matches, though a new column may split its gaps. */
static double change_of_rows(const term_context *context, const alignment *from,
                             const alignment *to, const bool *moved, int *scratch)
{
    double sum = score_gaps(context, to, scratch) - score_gaps(context, from, scratch);
    for (int l = 0; l < context->precomputed->link_count; l++) {
        const sequence_pair *link = &context->precomputed->links[l];
        if (moved[link->a] != moved[link->b])
            sum += change_of_matches(view_of(context, l),
                                     context->family->sequences[link->a].length, from, to, scratch);
    }
    return sum;
}

/* A link keeps its score if its rows share one pattern of gaps, before and after, or if neither
 * changes. Most do. */
static double change_in_columns(const term_context *context, const alignment *from,
                                const alignment *to, local_edit edit, int *scratch)
{
    _Static_assert((int)WIDEST_EDIT < BLOCK_COLUMNS,
                   "an edit changes the step into the next column");
    row_bits *old = (row_bits *)scratch, *new = old + from->rows;
    const column_block before = column_block_read(from, edit.start, edit.end + 1, old);
    const column_block after = column_block_read(to, edit.start, edit.end + 1, new);
    const feature_sum blank = {.weights = context->weights};
    double sum = add_columns(context, &after, blank) - add_columns(context, &before, blank);
    for (int l = 0; l < context->precomputed->link_count; l++) {
        const int a = context->precomputed->links[l].a, b = context->precomputed->links[l].b;
        if ((old[a].present == old[b].present && new[a].present == new[b].present) ||
            (old[a].present == new[a].present &&old[b].present == new[b].present))
            continue;
        sum += score_link_gaps(context, &after, l) - score_link_gaps(context, &before, l) +
               (score_matches(view_of(context, l), to, edit.start, edit.end) -
                score_matches(view_of(context, l), from, edit.start, edit.end));
    }
    return sum;
}

static double change(const term_context *context, const state *from, const state *to,
                     local_edit edit, int *scratch)
{
    return edit.moved != NULL
               ? change_of_rows(context, &from->alignment, &to->alignment, edit.moved, scratch)
               : change_in_columns(context, &from->alignment, &to->alignment, edit, scratch);
}

static void count_link(const term_context *context, const column_block *block,
                       const sequence_pair *link, double *counts)
{
    const link_tables *tables = context->tables;
    const int16_t *a = alignment_row(block->columns, link->a);
    const int16_t *b = alignment_row(block->columns, link->b);
    for (int c = block->start; c < block->end; c++) {
        if (a[c] == GAP || b[c] == GAP)
            continue;
        const residue_profile *x = &tables->matches.residues[link->a][a[c]];
        const residue_profile *y = &tables->matches.residues[link->b][b[c]];
        const int kind = kind_of_match(x->base, y->base);
        const interpolation place = interpolate_support(sparse_at(&link->matches, a[c], b[c]));
        counts[MATCH]++;
        counts[kind] += kind != MATCH;
        counts[PAIRED_PROFILE] += x->profile[0] * y->profile[0] + x->profile[1] * y->profile[1];
        counts[UNPAIRED_PROFILE] += x->profile[2] * y->profile[2];
        counts[SUPPORT + place.below] += place.above_share;
        if (place.below > 0)
            counts[SUPPORT + place.below - 1] += 1 - place.above_share;
    }
    const gap_counts gaps = count_gaps(block, link->a, link->b);
    counts[OPEN] = gaps.opens + gaps.end_opens * (double)flushness(context, link);
}

static void add_block(const term_context *context, const column_block *block, feature_sum features)
{
    add_columns(context, block, features);
    for (int l = 0; l < context->precomputed->link_count; l++) {
        const sequence_pair *link = &context->precomputed->links[l];
        const link_mix mix = mix_of(context, link);
        double counts[FEATURES] = {0};
        count_link(context, block, link, counts);
        for (int f = 0; f < FEATURES; f++) {
            feature_add(&features, BASE + f, counts[f] * mix.base);
            feature_add(&features, DISTANCE + f, counts[f] * mix.distance);
            feature_add(&features, LOG_NEFF + f, counts[f] * mix.log_neff);
            feature_add(&features, DEPTH + f, counts[f] * mix.depth);
        }
    }
}

static void gradient(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum)
{
    for (int start = 0; start < at->alignment.columns; start += BLOCK_COLUMNS) {
        const column_block block =
            column_block_read(&at->alignment, start, INT_MAX, (row_bits *)scratch);
        add_block(context, &block, (feature_sum){context->weights, sum, scale, 0});
    }
}

const term link_term = {
    .name = "links",
    .parameters = parameters,
    .needs_precomputed = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .change = change,
    .gradient = gradient,
    .add_alignment_scores = add_alignment_scores,
};
