#include "moves/rows/row_scores.h"

#include <string.h>

#include "kernels/sampling.h"

_Static_assert(RESIDUE_ROWS == BASES + PROFILE_SIZE, "a residue's features");
enum { FACTORS = ROW_STATES * ROW_STATES };

/* The largest table of forward sums, in items times lanes. Larger stretches are rare, and are left
 * to other moves. */
enum { MOST_CELLS = 1 << 16 };

struct row_scores {
    const row_columns *columns;
    const sampling_kernels *kernels;
    row_stretch stretch;
    int most_cells;
    float *residue_table;
    item_matches *matches;
    item_factors *outer;
    step_costs costs;

    /* For each link, and each base of its other row: an item's features, before the profile. */
    float link_features[MAX_ROW_LINKS][BASES + 1][ITEM_FEATURES];
    const match_scores *link_scores[MAX_ROW_LINKS];
    const residue_profile *link_residues[MAX_ROW_LINKS];

    const double *chances[SITE_KINDS]; /* from partials_at_leaf() */
    float likelihood_weight;
    float inverse_frequencies[BASES];
    float (*log_odds)[BASES]; /* by item of the stretch */

    /* The terms score pairs of columns, but here pairs of the row's positions are wanted. So they
     * are given this gapless alignment, in which column c holds position c. */
    alignment bare;
    column_pair *pairs, *places; /* as in pair_batch */
    float *pair_scores, *zeros;
    float *end_gaps; /* by item: what its pair gains from a gap beyond the row's ends */
};

row_scores *row_scores_create(const row_columns *columns, pool *memory)
{
    row_scores *self = POOL_NEW(memory, row_scores, 1);
    if (self == NULL)
        return NULL;
    const target *posterior = columns->target;
    const int items = posterior->max_columns + 2 + FLOAT_BLOCK;
    const int lanes = posterior->family->longest + 2 * FLOAT_BLOCK;
    self->columns = columns;
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->most_cells = (int)min_real((double)items * lanes, MOST_CELLS);
    self->residue_table = POOL_NEW(memory, float, RESIDUE_ROWS *lanes);
    self->matches = POOL_NEW(memory, item_matches, items);
    self->outer = POOL_NEW(memory, item_factors, items);
    self->log_odds = pool_alloc(memory, (size_t)items, sizeof *self->log_odds);
    self->end_gaps = POOL_NEW(memory, float, items);
    self->bare.cells = POOL_NEW(memory, int16_t, lanes);
    self->pairs = POOL_NEW(memory, column_pair, self->most_cells + items);
    self->places = POOL_NEW(memory, column_pair, self->most_cells + items);
    self->pair_scores = POOL_NEW(memory, float, self->most_cells + items);
    self->zeros = POOL_NEW(memory, float, lanes);
    self->stretch = (row_stretch){
        .matches = self->matches,
        .table_stride = lanes,
        .inner = POOL_NEW(memory, item_factors, items),
        .sums = POOL_NEW(memory, float, ROW_ARRAYS * self->most_cells),
    };
    if (memory->failed)
        return self;
    self->stretch.residue_table = ++self->residue_table;
    for (int j = 0; j < lanes; j++)
        self->bare.cells[j] = (int16_t)j;
    return self;
}

static void describe_residues(row_scores *self, const sequence *bases, const match_tables *tables)
{
    const int stride = self->stretch.table_stride;
    float *table = self->residue_table;
    for (int base = 0; base < BASES; base++)
        for (int j = 0; j < bases->length; j++)
            table[base * stride + j] = bases->masks[j] == 1 << base;
    if (tables == NULL)
        return;
    const residue_profile *residues = tables->residues[self->columns->row];
    for (int j = 0; j < bases->length; j++)
        for (int k = 0; k < PROFILE_SIZE; k++)
            table[(BASES + k) * stride + j] = residues[j].profile[k];
}

static void describe_links(row_scores *self, const match_tables *tables)
{
    const row_links *links = &self->columns->links[self->columns->row];
    self->stretch.link_count = tables != NULL ? links->count : 0;
    for (int l = 0; l < self->stretch.link_count; l++) {
        const match_scores *scores = self->link_scores[l] = &tables->links[links->indices[l]];
        self->link_residues[l] = tables->residues[links->partners[l]];
        self->stretch.supports[l] = &scores->support_from[links->partners[l] > self->columns->row];
        for (int x = 0; x <= BASES; x++) {
            float *features = self->link_features[l][x];
            features[RESIDUE_ROWS] = scores->bases[x][BASES];
            for (int y = 0; y < BASES; y++)
                features[y] = scores->bases[x][y] - scores->bases[x][BASES];
        }
    }
}

void row_scores_prepare(row_scores *self, const markov_chain *chain, partials *kept)
{
    const target *posterior = chain->target;
    const int row = self->columns->row;
    const sequence *bases = &posterior->family->sequences[row];
    const row_links *links = &self->columns->links[row];
    self->stretch.length = self->bare.columns = bases->length;
    self->stretch.power = (float)chain->beta;
    describe_residues(self, bases, posterior->alignment_scores.matches);
    describe_links(self, posterior->alignment_scores.matches);
    step_costs_fill(&self->costs, &posterior->alignment_scores, links->indices, links->count);
    partials_at_leaf(kept, row, self->chances);
    self->likelihood_weight = (float)chain->likelihood_weight;
    const site_process *process = &posterior->substitution->sites[SITE_COLUMN];
    for (int base = 0; base < BASES; base++)
        self->inverse_frequencies[base] =
            (float)((double)BASES / process->width / process->equilibrium[base]);
}

/* The position that the row has at a paired item's mate, or GAP. */
static int mate_position(const row_columns *columns, int handle)
{
    const int cell = columns->path[columns->loops.item_of[handle ^ 1]];
    return cell_matched(cell) ? cell_used(cell) - 1 : GAP;
}

/* For each base, the likelihood if the row has it in this item's column, divided by that if it has
 * it in a column of its own. */
static void find_odds(const row_scores *self, int handle, float *odds)
{
    const row_columns *columns = self->columns;
    const target *posterior = columns->target;
    double sums[BASES] = {0};
    if (handle_is_paired(columns, handle)) {
        const double *chances = self->chances[SITE_PAIR] + handle / 2 * PAIR_STATES;
        const int mate = mate_position(columns, handle);
        const unsigned mask =
            mate == GAP ? MASK_ANY : posterior->family->sequences[columns->row].masks[mate];
        const int own_step = handle % 2 == 0 ? BASES : 1, mate_step = BASES / own_step;
        for (unsigned bits = mask; bits != 0; bits &= bits - 1)
            for (int base = 0; base < BASES; base++)
                sums[base] += chances[base * own_step + __builtin_ctz(bits) * mate_step];
    } else {
        const int width = posterior->substitution->sites[SITE_COLUMN].width;
        const double *chances =
            self->chances[SITE_COLUMN] + (handle - 2 * columns->loops.pair_count) * width;
        for (int rate = 0; rate < width; rate += BASES)
            for (int base = 0; base < BASES; base++)
                sums[base] += chances[rate + base];
    }
    const double scale = 1 / ((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (int base = 0; base < BASES; base++)
        odds[base] = (float)(sums[base] * scale) * self->inverse_frequencies[base];
}

static void score_matches(row_scores *self, const row_item *items)
{
    const int count = self->stretch.items;
    for (int t = 1; t <= count; t++)
        find_odds(self, items[t].column.handle, self->log_odds[t]);
    self->kernels->log_in_place(self->log_odds[1], BASES * count);
    for (int t = 1; t <= count; t++) {
        float features[ITEM_FEATURES] = {0}, profile[PROFILE_SIZE] = {0};
        for (unsigned bits = self->stretch.link_count > 0 ? items[t].linked : 0; bits != 0;
             bits &= bits - 1) {
            const int l = __builtin_ctz(bits);
            const residue_profile *residue = &self->link_residues[l][items[t].positions[l]];
            for (int f = 0; f < ITEM_FEATURES; f++)
                features[f] += self->link_features[l][residue->base][f];
            for (int k = 0; k < PROFILE_SIZE; k++)
                profile[k] += self->link_scores[l]->profile[k] * residue->profile[k];
        }
        item_matches *out = &self->matches[t];
        for (int base = 0; base < BASES; base++)
            out->features[base] =
                features[base] + self->likelihood_weight * self->log_odds[t][base];
        for (int k = 0; k < PROFILE_SIZE; k++)
            out->features[BASES + k] = profile[k];
        out->features[RESIDUE_ROWS] = features[RESIDUE_ROWS];
        memcpy(out->positions, items[t].positions, sizeof out->positions);
        out->paired = self->zeros;
        self->end_gaps[t] = 0;
    }
}

static inline column_pair in_order(int handle, int own, int mate)
{
    return handle % 2 == 0 ? (column_pair){own, mate} : (column_pair){mate, own};
}

/* Lists a paired item's entries: a gap within the row, each residue, and a gap beyond its ends. */
static int list_entries(row_scores *self, int handle, int count)
{
    const row_columns *columns = self->columns;
    const int mate = mate_position(columns, handle), residues = self->stretch.residues;
    const int mate_place = cell_used(columns->path[columns->loops.item_of[handle ^ 1]]) - 1;
    column_pair *pairs = self->pairs + count, *places = self->places + count;
    for (int lane = 1, position = self->stretch.first; lane <= residues; lane++, position++) {
        pairs[lane] = in_order(handle, position, mate);
        places[lane] = in_order(handle, position, mate_place);
    }
    pairs[0] = pairs[residues + 1] = in_order(handle, GAP, mate);
    places[0] = in_order(handle, 0, mate_place);
    places[residues + 1] = in_order(handle, GAP, mate_place);
    return count + residues + 2;
}

static bool is_on_page(const row_columns *columns, int handle, int page)
{
    return handle_is_paired(columns, handle) && columns->loops.pages[handle / 2] == page;
}

/* Returns the number of scores, of which `first` were there before. */
static int score_pairs(row_scores *self, const row_item *items, int page, int first)
{
    const row_columns *columns = self->columns;
    int count = 0;
    for (int t = 1; t <= self->stretch.items; t++)
        if (is_on_page(columns, items[t].column.handle, page))
            count = list_entries(self, items[t].column.handle, count);
    if (count == 0)
        return first;
    float *scores = self->pair_scores + first;
    memset(scores, 0, sizeof *scores * (size_t)count);
    const pair_batch batch = {&self->bare, &columns->row, 1,           page,
                              self->pairs, count,         self->places};
    target_add_pair_scores(columns->target, &batch, scores);
    for (int t = 1; t <= self->stretch.items; t++) {
        if (!is_on_page(columns, items[t].column.handle, page))
            continue;
        self->matches[t].paired = scores;
        self->matches[t].features[RESIDUE_ROWS] -= scores[0];
        self->end_gaps[t] = scores[self->stretch.residues + 1] - scores[0];
        scores += self->stretch.residues + 2;
    }
    return first + count;
}

/* The steps of the row before its first residue, or after its last. */
static item_steps outer_steps(const alignment_scores *scores, uint32_t all, bool at_start)
{
    const unsigned events = scores->ends_are_missing ? 0 : COULD_CLOSE | COULD_OPEN;
    return steps_of(scores, at_start ? 0 : 2, events, all, 0, all);
}

static inline void cost_steps(const step_costs *costs, const item_steps *fixed, float reopening,
                              const item_steps *own, float gap_gain, item_factors out)
{
    const half_step *const halves[ROW_STATES][2] = {
        [ROW_MATCH] = {&own->item_after_item, &own->item_after_blank},
        [ROW_GAP] = {&own->blank_after_item, &own->blank_after_blank},
        [ROW_INSERTION] = {&own->item_after_item, &own->item_after_blank}};
    _Pragma("GCC unroll 3") for (int to = 0; to < ROW_STATES; to++)
    {
        const bool is_item = to != ROW_INSERTION;
        const half_step *usual = is_item ? &fixed->item_after_item : &fixed->blank_after_item;
        const half_step *after_insertion =
            is_item ? &fixed->item_after_blank : &fixed->blank_after_blank;
        const float gain = to == ROW_GAP ? gap_gain : 0;
        out[to][ROW_MATCH] = gain + step_cost(costs, usual, halves[to][0]);
        out[to][ROW_GAP] = gain + step_cost(costs, usual, halves[to][1]);
        out[to][ROW_INSERTION] =
            gain + step_cost(costs, after_insertion, halves[to][0]) + (is_item ? reopening : 0);
    }
}

static void exponentiate(const row_scores *self, const row_item *items, item_factors *factors)
{
    const int count = self->stretch.items;
    self->kernels->exp_in_place(factors[0][0], FACTORS * (count + 2), self->stretch.power);
    /* A paired column that no other row holds must have this one's residue. */
    for (int t = 1; t <= count; t++)
        if (items[t].column.sums[COUNT_PRESENT] == 0)
            memset(factors[t][ROW_GAP], 0, sizeof factors[t][ROW_GAP]);
}

static void score_steps(row_scores *self, int from)
{
    const row_columns *columns = self->columns;
    const alignment_scores *scores = &columns->target->alignment_scores;
    const row_stretch *stretch = &self->stretch;
    const uint8_t all = columns->items[0].linked;
    const item_steps solid = solid_steps(all);
    self->end_gaps[0] = self->end_gaps[stretch->items + 1] = 0;
    for (int t = 0, i = from; t <= stretch->items + 1; t++, i++) {
        if (i > columns->item_count) {
            memset(stretch->inner[t], 0, sizeof *stretch->inner);
            memset(self->outer[t], 0, sizeof *self->outer);
            break;
        }
        const row_item *item = &columns->items[i];
        const uint8_t changed = i > 0 ? item->linked ^ item[-1].linked : 0;
        const item_steps fixed =
            steps_of(scores, i, item->events, item->linked, changed, item->beyond);
        const float reopening = (float)item->column.sums[COUNT_REOPENING] / REOPENING_UNITS;
        cost_steps(&self->costs, &fixed, reopening, &solid, 0, stretch->inner[t]);
        if (stretch->outer == NULL)
            continue;
        const item_steps outside = outer_steps(scores, all, i == 1);
        cost_steps(&self->costs, &fixed, reopening, &outside, self->end_gaps[t], self->outer[t]);
        /* At the first item, `outside` assumed that the row has not begun. But after an insertion
         * it has, so an end gap there lies beyond its last residue, and is priced as such. */
        if (i == 1) {
            const item_steps at_end = outer_steps(scores, all, false);
            item_factors others;
            cost_steps(&self->costs, &fixed, reopening, &at_end, self->end_gaps[t], others);
            self->outer[t][ROW_GAP][ROW_INSERTION] = others[ROW_GAP][ROW_INSERTION];
        }
    }
    exponentiate(self, columns->items + from, stretch->inner);
    if (stretch->outer != NULL)
        exponentiate(self, columns->items + from, self->outer);
}

const row_stretch *row_scores_sum(row_scores *self, int from, int to)
{
    const row_columns *columns = self->columns;
    row_stretch *stretch = &self->stretch;
    stretch->items = to - from - 1;
    stretch->start = cell_matched(columns->path[from]) ? ROW_MATCH : ROW_GAP;
    stretch->first = cell_used(columns->path[from]);
    stretch->residues = cell_items_before(columns->path[to]) - stretch->first;
    stretch->stride = round_up(stretch->residues + 1, FLOAT_BLOCK);
    if (stretch->items == 0 || stretch->residues == 0 ||
        stretch->items + 1 > self->most_cells / stretch->stride)
        return NULL;
    const bool has_ends =
        stretch->first == 0 || stretch->first + stretch->residues == stretch->length;
    stretch->outer = has_ends ? self->outer : NULL;
    score_matches(self, columns->items + from);
    for (int page = 0, count = 0; page < PAGES; page++)
        count = score_pairs(self, columns->items + from, page, count);
    score_steps(self, from);
    self->kernels->row_sums(stretch);
    return stretch;
}
