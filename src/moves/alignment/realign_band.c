#include "moves/alignment/realign_band.h"

#include <string.h>

/* How far a proposal reaches. */
typedef struct {
    double chance;
    int spacing; /* fixed-side items between checkpoints */
    int shift;   /* half the range at a checkpoint */
    int margin;  /* half the band between them */
    float power; /* on the pair HMM's weights; up to POWER_RANGE is added at random */
    float least; /* the probability that a cell needs in the pair HMM to be chosen */
} reach;

/* `least` is low because an item can neither enter nor leave a cell that is less probable. Each
 * such cell is rare, but they are so many that a bound of 1% would slow the whole chain. */
enum { LONGEST_SPACING = 80, WIDEST_MARGIN = 35 };
static const reach REACHES[] = {
    {0.6, 24, 5, 7, 0.75F, 8e-4F},
    {0.3, 48, 12, 15, 0.65F, 4e-4F},
    {0.1, LONGEST_SPACING, 30, WIDEST_MARGIN, 0.45F, 2e-4F},
};
static const float POWER_RANGE = 0.25F;

/* What the pair HMM assumes that a match in a paired column is worth. */
static const float PAIRED_MATCH_BONUS = 0.5F;

/* The four gap factors of a row or column, as logs and then as factors. */
enum { ALONE_OPEN, ALONE_EXTEND, INSERTION_OPEN, INSERTION_EXTEND, FACTORS };

struct realign_band {
    const sampling_kernels *kernels;
    band_row *rows;
    float *plain; /* of each row in turn */
    float *cells; /* for each row in turn: log_odds, match, matched, alone */
    float *row_factors[FACTORS], *column_factors[FACTORS];
    float *row_bias, *column_bias;
    band_carry carries[2];
    item_cells *chosen;
};

enum { BAND_ARRAYS = 4 };

realign_band *realign_band_create(const target *posterior, pool *memory)
{
    realign_band *self = POOL_NEW(memory, realign_band, 1);
    if (self == NULL)
        return NULL;
    const size_t items = (size_t)posterior->max_columns + 4 * FLOAT_BLOCK;
    /* A row spans the margins and the drift between up to three checkpoints. The drifts add up to
     * no more than both lists of items and the random offsets. */
    const size_t widest_mean = 8 * WIDEST_MARGIN + 2 * (LONGEST_SPACING + 1) + FLOAT_BLOCK;
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->rows = POOL_NEW(memory, band_row, items);
    const size_t cells = items * (widest_mean < items ? widest_mean : items);
    self->plain = POOL_NEW(memory, float, cells);
    self->cells = POOL_NEW(memory, float, BAND_ARRAYS *cells);
    for (int k = 0; k < FACTORS; k++) {
        self->row_factors[k] = POOL_NEW(memory, float, items);
        self->column_factors[k] = POOL_NEW(memory, float, items);
    }
    self->row_bias = POOL_NEW(memory, float, items);
    self->column_bias = POOL_NEW(memory, float, items);
    float *carried = POOL_NEW(memory, float, 4 * items);
    for (size_t k = 0; k < 2 && carried != NULL; k++)
        self->carries[k] =
            (band_carry){carried + 2 * k * items + 1, carried + (2 * k + 1) * items + 1};
    self->chosen = POOL_NEW(memory, item_cells, items);
    return self;
}

static void restrict_row(band_row *row, int first, int last)
{
    row->match_first = max_int(row->match_first, first);
    row->alone_first = max_int(row->alone_first, first);
    row->match_last = min_int(row->match_last, last);
    row->alone_last = min_int(row->alone_last, last);
}

static const reach *draw_reach(gsl_rng *rng)
{
    const reach *chosen = REACHES;
    for (double left = random_unit(rng) - chosen->chance;
         left > 0 && chosen->spacing < LONGEST_SPACING;)
        left -= (++chosen)->chance;
    return chosen;
}

/* Lays the band around the present path. In the first loop a row's `width` holds its last
 * moved-side item; the second turns that into a width, and gives the row its memory. */
static void lay_band(realign_band *self, const realign_split *split, const reach *far, gsl_rng *rng)
{
    const int fixed_count = split->fixed_side.count;
    const int moved_count = split->moved_side.count;
    for (int i = 0; i <= fixed_count; i++)
        self->rows[i] = (band_row){.first = moved_count,
                                   .match_first = 1,
                                   .match_last = moved_count,
                                   .alone_last = moved_count};
    int next = 1 + random_below(rng, far->spacing);
    for (int from = 0, from_drift = 0; from <= fixed_count; next += far->spacing) {
        int drift = moved_count - fixed_count;
        if (next <= fixed_count) {
            const int centre =
                cell_used(split->path[next]) + random_below(rng, 2 * far->shift + 1) - far->shift;
            restrict_row(&self->rows[next], centre - far->shift, centre + far->shift);
            drift = centre - next;
        }
        for (int i = from; i <= min_int(next, fixed_count); i++) {
            band_row *row = &self->rows[i];
            row->first = clamp_int(i + min_int(drift, from_drift) - far->margin, 0, row->first);
            row->width =
                clamp_int(i + max_int(drift, from_drift) + far->margin, row->width, moved_count);
        }
        from = next;
        from_drift = drift;
    }
    size_t used = 0;
    for (int i = 0; i <= fixed_count; i++) {
        band_row *row = &self->rows[i];
        row->width = round_up(row->width - row->first + 1, FLOAT_BLOCK);
        row->plain = self->plain + used;
        row->log_odds = self->cells + BAND_ARRAYS * used;
        row->match = row->log_odds + row->width;
        row->matched = row->match + row->width;
        row->alone = row->matched + row->width;
        used += (size_t)row->width;
        const int cell = split->path[i];
        const bool pinned = i == 0 || split->is_pinned[i];
        if (pinned)
            restrict_row(row, cell_used(cell), cell_used(cell));
        if (pinned && !cell_matched(cell))
            row->match_last = -1;
        if (pinned ? cell_matched(cell) : split->is_empty[i])
            row->alone_last = -1;
    }
}

/* One side's steps against a side that has no gaps of its own. Closing a gap is charged when it
 * opens, which leaves the three states of an affine model. */
typedef struct {
    float match;
    float own_open, own_extend;     /* this side's item stands alone */
    float other_open, other_extend; /* the other's items follow it */
} affine_costs;

static affine_costs costs_against(const realign_gaps *gaps, const item_steps *solid,
                                  const item_steps *here, const item_steps *next, float reopening)
{
    const float next_match =
        step_cost(&gaps->costs, &next->item_after_item, &solid->item_after_item);
    return (affine_costs){
        step_cost(&gaps->costs, &here->item_after_item, &solid->item_after_item),
        step_cost(&gaps->costs, &here->item_after_item, &solid->blank_after_item) +
            step_cost(&gaps->costs, &next->item_after_item, &solid->item_after_blank) - next_match,
        step_cost(&gaps->costs, &here->item_after_item, &solid->blank_after_blank),
        step_cost(&gaps->costs, &here->blank_after_item, &solid->item_after_item) +
            step_cost(&gaps->costs, &next->item_after_blank, &solid->item_after_item) - next_match +
            reopening,
        step_cost(&gaps->costs, &here->blank_after_blank, &solid->item_after_item),
    };
}

static void price_side(const realign_gaps *gaps, const item_steps *solid, const side_gaps *side,
                       int count, float *bias, float *const own[2], float *const other[2])
{
    affine_costs costs = {0};
    for (int k = 0; k <= count; k++) {
        const item_steps *here = &side->steps[k];
        /* Most items are like their neighbours. */
        if (k == 0 || k == count || side->reopening[k] != side->reopening[k + 1] ||
            memcmp(here - 1, here, 2 * sizeof *here) != 0)
            costs = costs_against(gaps, solid, here, k < count ? here + 1 : solid,
                                  side->reopening[k + 1]);
        bias[k] = costs.match;
        own[0][k] = costs.own_open;
        own[1][k] = costs.own_extend;
        other[0][k] = costs.other_open;
        other[1][k] = costs.other_extend;
    }
}

/* Approximates a step's cost as the sum of each side's against a gap-free (solid) side, less that
 * between two gap-free sides. That is exact where either side is gap-free. */
static void price_steps(realign_band *self, const realign_split *split, const realign_gaps *gaps,
                        float power)
{
    const uint32_t all = (uint32_t)((UINT64_C(1) << split->link_count) - 1);
    const item_steps solid = solid_steps(all);
    const affine_costs both = costs_against(gaps, &solid, &solid, &solid, 0);
    const int fixed_count = split->fixed_side.count;
    const int moved_count = split->moved_side.count;
    float *const *rows = self->row_factors;
    float *const *columns = self->column_factors;
    price_side(gaps, &solid, &gaps->fixed_side, fixed_count, self->row_bias, rows + ALONE_OPEN,
               rows + INSERTION_OPEN);
    price_side(gaps, &solid, &gaps->moved_side, moved_count, self->column_bias,
               columns + INSERTION_OPEN, columns + ALONE_OPEN);
    for (int i = 0; i <= fixed_count; i++) {
        self->row_bias[i] +=
            gaps->loops.bulge_match[i] - both.match + (split->mate[i] ? PAIRED_MATCH_BONUS : 0);
        rows[ALONE_OPEN][i] -= both.own_open;
        rows[ALONE_EXTEND][i] -= both.own_extend;
        rows[INSERTION_OPEN][i] +=
            gaps->loops.bulge_open[i] + gaps->loops.bulge_extend[i] - both.other_open;
        rows[INSERTION_EXTEND][i] += gaps->loops.bulge_extend[i] - both.other_extend;
    }
    for (int k = 0; k < FACTORS; k++) {
        self->kernels->exp_in_place(rows[k], fixed_count + 1, power);
        self->kernels->exp_in_place(columns[k], moved_count + 1, power);
        memset(columns[k] + moved_count + 1, 0, sizeof(float) * 2 * FLOAT_BLOCK);
    }
    for (int i = 0; i <= fixed_count; i++) {
        self->rows[i].alone_open = rows[ALONE_OPEN][i];
        self->rows[i].alone_extend = rows[ALONE_EXTEND][i];
        self->rows[i].insertion_open = rows[INSERTION_OPEN][i];
        self->rows[i].insertion_extend = rows[INSERTION_EXTEND][i];
    }
}

static void clear_carry(band_carry carry, const band_row *row)
{
    memset(carry.other + row->first, 0, sizeof(float) * (size_t)row->width);
    memset(carry.alone + row->first, 0, sizeof(float) * (size_t)row->width);
}

static void sum_paths(realign_band *self, const realign_split *split)
{
    float *const *factors = self->column_factors;
    const band_columns columns = {factors[ALONE_OPEN], factors[ALONE_EXTEND],
                                  factors[INSERTION_OPEN], factors[INSERTION_EXTEND]};
    const band_carry *carry = self->carries;
    const int last = split->fixed_side.count;
    const int end = split->moved_side.count + 1;

    /* Every path starts and ends in the match state, as if each list had one more item before its
     * first and after its last. The forward and backward sums start there with weight 1. */
    memset(self->rows[0].match, 0, sizeof(float) * (size_t)self->rows[0].width);
    self->rows[0].match[0] = carry[1].other[-1] = 1;
    float scale = 1;
    for (int i = 0; i <= last; i++) {
        scale = self->kernels->band_forward(&self->rows[i], &columns, carry[1 - i % 2],
                                            carry[i % 2], scale);
        if (i > 0)
            clear_carry(carry[1 - i % 2], &self->rows[i - 1]);
        carry[1].other[-1] = 0;
    }
    clear_carry(carry[last % 2], &self->rows[last]);

    carry[1 - last % 2].other[end] = scale = 1;
    for (int i = last; i > 0; i--) {
        const band_row *next = &self->rows[min_int(i + 1, last)];
        scale = self->kernels->band_backward(&self->rows[i], next, &columns, carry[1 - i % 2],
                                             carry[i % 2], scale);
        clear_carry(carry[1 - i % 2], next);
        carry[1 - i % 2].other[end] = 0;
    }
    clear_carry(carry[1], &self->rows[1]);
}

static void choose_cells(const realign_band *self, const band_row *row, int present, bool paired,
                         float least, item_cells *out)
{
    out->count = self->kernels->band_choose(row, least, MAX_CELLS, out->cells);
    out->present = 0;
    while (out->present < out->count && out->cells[out->present] != present)
        out->present++;
    if (out->present == out->count || out->count == 1) {
        out->count = 1;
        out->cells[0] = present;
        out->match[0] = 0;
        out->present = 0;
        return;
    }
    for (int k = 0; k < out->count; k++) {
        const int at = cell_used(out->cells[k]) - row->first;
        out->match[k] = row->plain[at] + (paired ? 0 : row->log_odds[at]);
    }
}

const item_cells *realign_band_cells(realign_band *self, const realign_split *split,
                                     const realign_gaps *gaps, realign_matches *matches,
                                     markov_chain *chain)
{
    const int fixed_count = split->fixed_side.count;
    const reach *far = draw_reach(chain->rng);
    const float power =
        (float)(min_real(chain->beta, 1) * (far->power + POWER_RANGE * random_unit(chain->rng)));
    /* Occasionally any cell may be chosen, so that every alignment can be reached. */
    const float least = random_unit(chain->rng) < 0.01 ? 0 : far->least;
    lay_band(self, split, far, chain->rng);
    price_steps(self, split, gaps, power);
    const band_emission shape = {.column_bias = self->column_bias, .power = power};
    realign_matches_emit(matches, split, chain, shape, self->row_bias, self->rows);
    sum_paths(self, split);
    for (int i = 1; i <= fixed_count; i++)
        choose_cells(self, &self->rows[i], split->path[i], split->mate[i] != 0, least,
                     &self->chosen[i]);
    for (int i = 0; i <= fixed_count + 1; i += fixed_count + 1)
        self->chosen[i] = (item_cells){.count = 1, .cells = {split->path[i]}};
    return self->chosen;
}
