#include "posterior/terms/loop_term.h"

#include <math.h>
#include <string.h>

#include "posterior/terms/features.h"

static const double HAIRPIN_BREAKPOINTS[] = {2, 3, 4, 5, 7, 10, 16, 30, 64};
static const double SIDE_BREAKPOINTS[] = {0, 0.25, 1, 2, 4, 8};
enum { HAIRPIN_POINTS = COUNT_OF(HAIRPIN_BREAKPOINTS), SIDE_POINTS = COUNT_OF(SIDE_BREAKPOINTS) };

/* The features of one page. */
enum {
    STACK, /* a stack in any sense; with the next two it lets training move whole curves */
    HAIRPIN,
    INTERIOR,
    BRANCHING,
    LOG_SPAN,
    SHORT_HELIX,
    HAIRPIN_SIZE = SHORT_HELIX + LONG_HELIX - 1,
    INTERIOR_SIZES = HAIRPIN_SIZE + HAIRPIN_POINTS, /* the lower triangle of a symmetric grid */
    FEATURES = INTERIOR_SIZES + SIDE_POINTS * (SIDE_POINTS + 1) / 2
};

/* The features before the curves also change with family_log_neff(). */
enum {
    BASE = 0,
    PAGE_TWO = FEATURES,
    LOG_NEFF = 2 * FEATURES,
    MIN_HAIRPIN = LOG_NEFF + HAIRPIN_SIZE
};
#define KIND_LABELS "stack hairpin interior multiloop log_span\nhelix_of_1 helix_of_2 helix_of_3"
static const char LABELS[] =
    KIND_LABELS "\n"
                "hairpin=2 hairpin=3 hairpin=4 hairpin=5 hairpin=7\n"
                "hairpin=10 hairpin=16 hairpin=30 hairpin=64\n"
                "sides=0x0\n"
                "sides=.25x0 sides=.25x.25\n"
                "sides=1x0 sides=1x.25 sides=1x1\n"
                "sides=2x0 sides=2x.25 sides=2x1 sides=2x2\n"
                "sides=4x0 sides=4x.25 sides=4x1 sides=4x2 sides=4x4\n"
                "sides=8x0 sides=8x.25 sides=8x1 sides=8x2 sides=8x4 sides=8x8";

static const term_parameter parameters[] = {
    {"base", .count = FEATURES, .labels = LABELS},
    {"page_two", .count = FEATURES, .labels = LABELS},
    {"variety", .count = HAIRPIN_SIZE, .labels = KIND_LABELS},
    {"min_hairpin", .count = 1, .flags = PARAMETER_LIMIT},
    {0},
};

typedef struct {
    loop_scores pages[PAGES];
    interpolation sides[MAX_INTERIOR_SIDE + 1];
} loop_tables;

typedef struct {
    feature_sum sum;
    const interpolation *sides;
    double log_neff;
    double factor;
    int page;
} loop_features;

int loop_term_knot_weight(void)
{
    return PAGE_TWO + HAIRPIN;
}

static loop_features blank_features(const term_context *context, int page)
{
    const loop_tables *tables = context->tables;
    return (loop_features){{.weights = context->weights},
                           tables->sides,
                           context->size.log_neff,
                           context->size.structure_factor,
                           page};
}

static inline void add_feature(loop_features *self, int feature, double share)
{
    const double amount = share * self->factor;
    feature_add(&self->sum, BASE + feature, amount);
    if (self->page > 0)
        feature_add(&self->sum, PAGE_TWO + feature, amount);
    if (feature < HAIRPIN_SIZE)
        feature_add(&self->sum, LOG_NEFF + feature, amount * self->log_neff);
}

static void add_hairpin(loop_features *self, int size)
{
    const interpolation place =
        interpolate(HAIRPIN_BREAKPOINTS, HAIRPIN_POINTS, (double)size / SIZE_STEPS);
    add_feature(self, HAIRPIN, 1);
    add_feature(self, HAIRPIN_SIZE + place.below, 1 - place.above_share);
    add_feature(self, HAIRPIN_SIZE + place.below + 1, place.above_share);
}

static void add_interior(loop_features *self, int left_size, int right_size)
{
    const interpolation left = self->sides[left_size];
    const interpolation right = self->sides[right_size];
    add_feature(self, sizes_stack(left_size, right_size) ? STACK : INTERIOR, 1);
    for (int corner = 0; corner < 4; corner++) {
        const int a = left.below + corner / 2;
        const int b = right.below + corner % 2;
        const int high = max_int(a, b);
        add_feature(self, INTERIOR_SIZES + high * (high + 1) / 2 + min_int(a, b),
                    (corner / 2 ? left.above_share : 1 - left.above_share) *
                        (corner % 2 ? right.above_share : 1 - right.above_share));
    }
}

static float take_score(loop_features *self)
{
    const double score = self->sum.score;
    self->sum.score = 0;
    return (float)score;
}

/* Where some sequences are missing, the others make up their shares. */
static residue_shares spread_share(int usual, const precomputed_sequence *own, int length,
                                   pool *memory)
{
    int *shares = POOL_NEW(memory, int, length + 1);
    if (shares == NULL)
        return (residue_shares){usual, NULL};
    for (int i = 0; i < length; i++) {
        const double coverage = own->begun[i] + own->unfinished[i] - 1;
        shares[i + 1] = (int)lround(usual / max_real(coverage, own->least_coverage));
    }
    return (residue_shares){usual, shares + 1};
}

static void *prepare(const term_context *context, pool *memory)
{
    loop_tables *tables = POOL_NEW(memory, loop_tables, 1);
    residue_shares *shares = POOL_NEW(memory, residue_shares, context->family->count);
    if (memory->failed)
        return NULL;
    tables->pages[0].shares = tables->pages[1].shares = shares;
    /* Rounding the running sum makes the shares add up to exactly one nucleotide. */
    double running = 0;
    for (int s = 0, given = 0; s < context->family->count; given += shares[s++].usual) {
        running += context->precomputed->sequences[s].weight;
        shares[s] = spread_share((int)lround(running * LENGTH_UNIT) - given,
                                 &context->precomputed->sequences[s],
                                 context->family->sequences[s].length, memory);
    }
    for (int size = 0; size <= MAX_INTERIOR_SIDE; size++)
        tables->sides[size] = interpolate(SIDE_BREAKPOINTS, SIDE_POINTS, (double)size / SIZE_STEPS);
    return tables;
}

static void weigh_page(const term_context *context, int page, loop_scores *scores)
{
    loop_features features = blank_features(context, page);
    for (int size = 0; size <= MAX_HAIRPIN_SIZE; size++) {
        add_hairpin(&features, size);
        scores->hairpin[size] = take_score(&features);
    }
    for (int left = 0; left <= MAX_INTERIOR_SIDE; left++) {
        for (int right = 0; right <= left; right++) {
            add_interior(&features, left, right);
            scores->interior[left][right] = scores->interior[right][left] = take_score(&features);
        }
    }
    for (int depth = 0; depth < LONG_HELIX - 1; depth++) {
        add_feature(&features, SHORT_HELIX + depth, 1);
        scores->short_helix[depth] = take_score(&features);
    }
    add_feature(&features, BRANCHING, 1);
    scores->branching = take_score(&features);
    add_feature(&features, LOG_SPAN, 1);
    scores->log_span = take_score(&features);
    scores->limits.min_hairpin =
        context->sizes_exempt ? 0 : max_int((int)context->weights[MIN_HAIRPIN], 0);
}

static void weigh(const term_context *context)
{
    loop_tables *tables = context->tables;
    for (int page = 0; page < PAGES; page++)
        weigh_page(context, page, &tables->pages[page]);
}

static void add_loop_scores(const term_context *context, int page, loop_scores *sum)
{
    const loop_tables *tables = context->tables;
    loop_scores_add(sum, &tables->pages[page]);
}

static double score(const term_context *context, const state *at, int *scratch)
{
    const loop_tables *tables = context->tables;
    const int width = at->alignment.columns;
    int *cumulative_length = scratch + width;
    measure_columns(tables->pages[0].shares, &at->alignment, cumulative_length);
    double sum = 0;
    for (int page = 0; page < PAGES; page++)
        sum += loop_scores_sum(&tables->pages[page], &at->structure, cumulative_length, page, 0,
                               width, scratch);
    return sum;
}

static void gradient(const term_context *context, const state *at, int *scratch, double scale,
                     double *sum)
{
    const loop_tables *tables = context->tables;
    const structure *pairs = &at->structure;
    int *depth = scratch;
    int *cumulative_length = scratch + pairs->length;
    memset(depth, 0, sizeof *depth * (size_t)pairs->length);
    measure_columns(tables->pages[0].shares, &at->alignment, cumulative_length);
    for (int c = 0; c < pairs->length; c++) {
        if (pairs->partner[c] <= c)
            continue;
        loop_features features = blank_features(context, pairs->page[c]);
        features.sum = (feature_sum){context->weights, sum, scale, 0};
        const int inside = size_between(cumulative_length, c, pairs->partner[c]);
        const closed_loop loop = loop_closed_by(pairs, cumulative_length, c);
        add_feature(&features, LOG_SPAN, log_of_span(inside));
        if (loop.kind == LOOP_HAIRPIN)
            add_hairpin(&features, inside);
        else if (loop.kind == LOOP_INTERIOR)
            add_interior(&features, loop.left_size, loop.right_size);
        else
            add_feature(&features, BRANCHING, 1);
        if (loop_stacks(loop))
            depth[loop.inner] = depth[c] + 1;
        else if (depth[c] < LONG_HELIX - 1)
            add_feature(&features, SHORT_HELIX + depth[c], 1);
    }
}

const term loop_term = {
    .name = "loops",
    .parameters = parameters,
    .on_structure = true,
    .needs_precomputed = true,
    .makes_pages_state = true,
    .prepare = prepare,
    .weigh = weigh,
    .score = score,
    .gradient = gradient,
    .add_loop_scores = add_loop_scores,
};
