#include "moves/alignment/realign.h"

#include <math.h>
#include <string.h>

#include "kernels/sampling_lanes.h"
#include "moves/alignment/nested_chain.h"
#include "moves/alignment/realign_pairs.h"

typedef struct {
    realign_split split;
    realign_gaps gaps;
    realign_matches matches;
    realign_band *band;
    realign_pairs *pairs;
    nested_chain *chain;
    const item_cells *cells;
    float *run;           /* scratch by mover item */
    int *present, *drawn; /* by keeper item: indices of its cells */
    int *kept, *dropped;  /* those two after vetting has exchanged some of their patches */
    int *path;
} realign_scratch;

static void *prepare(const target *posterior, pool *memory)
{
    realign_scratch *self = POOL_NEW(memory, realign_scratch, 1);
    if (self == NULL)
        return NULL;
    const int items = posterior->max_columns + 2;
    realign_split_init(&self->split, posterior, memory);
    realign_gaps_init(&self->gaps, posterior, memory);
    realign_matches_init(&self->matches, posterior, memory);
    self->band = realign_band_create(posterior, memory);
    self->pairs = realign_pairs_create(posterior, memory);
    self->chain = nested_chain_create(items, MAX_CELLS, memory);
    self->run = POOL_NEW(memory, float, items);
    self->present = POOL_NEW(memory, int, items);
    self->path = POOL_NEW(memory, int, items);
    self->drawn = POOL_NEW(memory, int, items);
    self->kept = POOL_NEW(memory, int, items);
    self->dropped = POOL_NEW(memory, int, items);
    return self;
}

/* The cost of the column that holds keeper item i, after one in which each side showed an item or
 * a blank. The far end is no column and costs nothing. */
static inline float arrival(const realign_scratch *self, int i, int cell, bool keeper_before,
                            bool mover_before)
{
    if (i > self->split.keepers.count)
        return 0;
    const realign_gaps *gaps = &self->gaps;
    const int j = cell_used(cell);
    const item_steps *keeper = &gaps->keepers.steps[i];
    const item_steps *mover = &gaps->movers.steps[j];
    const half_step *own = keeper_before ? &keeper->item_after_item : &keeper->item_after_blank;
    const float cost = keeper_before ? 0 : gaps->keepers.reopening[i];
    if (!cell_matched(cell))
        return cost +
               step_cost(gaps, own,
                         mover_before ? &mover->blank_after_item : &mover->blank_after_blank);
    if (mover_before)
        return cost + step_cost(gaps, own, &mover->item_after_item);
    return cost + step_cost(gaps, own, &mover->item_after_blank) + gaps->movers.reopening[j];
}

/* The cost of the first mover item that stands alone after keeper item i. */
static float departure(const realign_gaps *gaps, int i, int cell)
{
    const int j = cell_used(cell) + 1;
    const half_step *own = &gaps->keepers.steps[i].blank_after_item;
    const item_steps *mover = &gaps->movers.steps[j];
    const float bulge = gaps->loops.bulge_open[i] + gaps->loops.bulge_extend[i];
    if (cell_matched(cell))
        return bulge + step_cost(gaps, own, &mover->item_after_item);
    return bulge + step_cost(gaps, own, &mover->item_after_blank) + gaps->movers.reopening[j];
}

/* Item i's own score in each cell. That includes its pair if the other end has no choice. */
static void score_cells(const realign_scratch *self, int i, float *scores)
{
    const item_cells *cells = self->cells;
    const int mate = self->split.mate[i];
    for (int k = 0; k < cells[i].count; k++)
        scores[k] = 0;
    if (mate != 0 && cells[i].count > 1 && cells[mate].count == 1)
        realign_pairs_table(self->pairs, cells, min_int(i, mate), max_int(i, mate), 1, scores);
    for (int k = 0; k < cells[i].count; k++)
        if (cell_matched(cells[i].cells[k]))
            scores[k] += cells[i].match[k] + self->gaps.loops.bulge_match[i];
}

/* Between a cell of item i - 1 and one of item i lie some mover items that stand alone. */
static void score_step(realign_scratch *self, int i)
{
    const realign_gaps *gaps = &self->gaps;
    const item_cells *before = &self->cells[i - 1];
    const item_cells *here = &self->cells[i];
    const int stride = nested_stride(here->count);
    float *table = nested_chain_table(self->chain, before->count, here->count);
    float own[MAX_CELLS];
    score_cells(self, i, own);

    /* A run's inner steps are differences of self->run. */
    int ahead[MAX_CELLS]; /* mover items before the column of item i */
    for (int b = 0; b < here->count; b++)
        ahead[b] = cell_ahead(here->cells[b]);
    const int first = cell_used(before->cells[0]) + 1;
    int last = 0;
    for (int b = 0; b < here->count; b++)
        last = max_int(last, ahead[b]);
    const half_step *blank = &gaps->keepers.steps[i - 1].blank_after_blank;
    self->run[first] = 0;
    for (int j = first + 1; j <= last; j++)
        self->run[j] = self->run[j - 1] + gaps->loops.bulge_extend[i - 1] +
                       step_cost(gaps, blank, &gaps->movers.steps[j].item_after_item);

    /* The cost of each cell after a run, and right after an unmatched or a matched cell. */
    float after_run[MAX_CELLS], next_to[2][MAX_CELLS];
    for (int b = 0; b < here->count; b++) {
        const int cell = here->cells[b];
        after_run[b] =
            self->run[max_int(ahead[b], first)] + arrival(self, i, cell, false, true) + own[b];
        next_to[0][b] = arrival(self, i, cell, true, false) + own[b];
        next_to[1][b] = arrival(self, i, cell, true, true) + own[b];
    }
    for (int b = here->count; b < stride; b++) {
        ahead[b] = -1;
        after_run[b] = next_to[0][b] = next_to[1][b] = 0;
    }

    for (int a = 0; a < before->count; a++, table += stride) {
        const int cell = before->cells[a];
        const int used = cell_used(cell);
        const float before_run =
            used < last ? departure(gaps, i - 1, cell) - self->run[used + 1] : 0;
        const float *direct = next_to[cell_matched(cell)];
        for (int b = 0; b < stride; b += LANES) {
            ints gap;
            memcpy(&gap, ahead + b, sizeof gap);
            gap -= used;
            store(table + b, keep_where(gap > 0, before_run + load(after_run + b)) +
                                 keep_where(gap == 0, load(direct + b)) +
                                 keep_where(gap < 0, splat(-INFINITY)));
        }
    }
}

static void build_chain(realign_scratch *self, double beta)
{
    const item_cells *cells = self->cells;
    nested_chain_begin(self->chain, beta);
    for (int i = 1; i <= self->split.keepers.count + 1; i++) {
        const int mate = self->split.mate[i];
        self->present[i] = cells[i].present;
        if (cells[i - 1].count + cells[i].count > 2)
            score_step(self, i);
        nested_chain_append(self->chain, cells[i].count);
        if (mate == 0 || cells[i].count == 1 || cells[mate].count == 1)
            continue;
        if (mate > i) {
            nested_chain_open(self->chain);
            continue;
        }
        realign_pairs_table(self->pairs, cells, mate, i, nested_stride(cells[i].count),
                            nested_chain_table(self->chain, cells[mate].count, cells[i].count));
        nested_chain_close(self->chain);
    }
}

/* For the vetted path. Where vetting has put back some patches, the way back must draw those and
 * the present path's others; that is about as likely as the way there, but not quite. */
static double log_hastings(realign_scratch *self)
{
    const realign_split *split = &self->split;
    bool put_back = false;
    for (int i = 0; i < split->keepers.count + 2; i++) {
        const bool stays = self->path[i] == split->path[i];
        self->kept[i] = stays ? self->present[i] : self->drawn[i];
        self->dropped[i] = stays ? self->drawn[i] : self->present[i];
        put_back |= self->kept[i] != self->drawn[i];
    }
    const double ratio = nested_chain_log_ratio(self->chain, self->present, self->kept);
    if (!put_back)
        return ratio;
    return ratio + nested_chain_log_flow(self->chain, self->kept, self->dropped) -
           nested_chain_log_flow(self->chain, self->present, self->drawn);
}

static void realign_edge(chain *walker, move_slot *slot, int edge)
{
    realign_scratch *self = slot->scratch;
    realign_split *split = &self->split;
    realign_split_cut(split, walker, edge);
    realign_gaps_prepare(&self->gaps, split, walker);
    realign_matches_prepare(&self->matches, split, walker);
    self->cells = realign_band_cells(self->band, split, &self->gaps, &self->matches, walker);
    realign_pairs_prepare(self->pairs, split, self->cells, walker);
    build_chain(self, walker->beta);
    if (!nested_chain_draw(self->chain, walker->rng, self->present, self->drawn)) {
        slot->proposed++;
        return;
    }
    const int ends = split->keepers.count + 2;
    for (int i = 0; i < ends; i++)
        self->path[i] = self->cells[i].cells[self->drawn[i]];
    const double vetted = realign_loops_vet(&self->gaps.loops, split, walker, self->path);
    if (memcmp(self->path, split->path, sizeof *self->path * (size_t)ends) == 0)
        chain_accept(walker, slot, 0, 0);
    else if (realign_split_join(split, &walker->state, self->path, walker->scratch,
                                &walker->proposal))
        chain_propose_split(walker, slot, split->moves, log_hastings(self) - vetted);
    else
        slot->proposed++;
}

static void sweep(chain *self, move_slot *slot)
{
    const int edges = self->state.tree.edge_count;
    const int first = random_below(self->rng, edges);
    for (int k = 0, count = chain_proposal_count(self, slot, edges); k < count; k++)
        realign_edge(self, slot, (first + k) % edges);
    chain_load(self, &self->state);
}

const move realign_move = {
    .name = "realign",
    .changes = PART_ALIGNMENT,
    .prepare = prepare,
    .sweep = sweep,
};
