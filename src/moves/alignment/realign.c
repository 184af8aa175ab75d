/* A Metropolis-Hastings move that realigns the sequences on one side of a tree edge against the
 * others and the whole structure. Both strands of every helix of a page move at once, so a helix
 * can change its register. */
#include <math.h>
#include <string.h>

#include "kernels/lanes.h"
#include "moves/alignment/factor_graph.h"
#include "moves/alignment/realign_pairs.h"

/* Cuts with low acceptance get fewer proposals, down to a quarter. The floor stays, since their
 * states have the longest autocorrelation. */
static const double LEAST_CHANCE = 0.25;

typedef struct {
    realign_split split;
    realign_gaps gaps;
    realign_matches matches;
    realign_band *band;
    realign_pairs *pairs;
    factor_graph *graph;
    const item_cells *cells;
    double *weights;      /* by edge */
    float *insertion;     /* scratch by moved-side item */
    int *present, *drawn; /* by fixed-side item: indices of its cells */
    int *kept, *dropped;  /* those two after prefiltering has exchanged some of their patches */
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
    self->weights = POOL_NEW(memory, double, 2 * posterior->family->count);
    self->band = realign_band_create(posterior, memory);
    self->pairs = realign_pairs_create(posterior, memory);
    self->graph = factor_graph_create(items, MAX_CELLS, memory);
    self->insertion = POOL_NEW(memory, float, items);
    self->present = POOL_NEW(memory, int, items);
    self->path = POOL_NEW(memory, int, items);
    self->drawn = POOL_NEW(memory, int, items);
    self->kept = POOL_NEW(memory, int, items);
    self->dropped = POOL_NEW(memory, int, items);
    return self;
}

/* The cost of the column that holds fixed-side item i, after one in which each side showed an item
 * or a blank. The far end is no column and costs nothing. */
static inline float arrival(const realign_scratch *self, int i, int cell, bool fixed_before,
                            bool moved_before)
{
    if (i > self->split.fixed_side.count)
        return 0;
    const realign_gaps *gaps = &self->gaps;
    const int j = cell_used(cell);
    const item_steps *fixed = &gaps->fixed_side.steps[i];
    const item_steps *moved = &gaps->moved_side.steps[j];
    const half_step *own = fixed_before ? &fixed->item_after_item : &fixed->item_after_blank;
    const float cost = fixed_before ? 0 : gaps->fixed_side.reopening[i];
    if (!cell_matched(cell))
        return cost +
               step_cost(&gaps->costs, own,
                         moved_before ? &moved->blank_after_item : &moved->blank_after_blank);
    if (moved_before)
        return cost + step_cost(&gaps->costs, own, &moved->item_after_item);
    return cost + step_cost(&gaps->costs, own, &moved->item_after_blank) +
           gaps->moved_side.reopening[j];
}

/* The cost of the first moved-side item that stands alone after fixed-side item i. */
static float departure(const realign_gaps *gaps, int i, int cell)
{
    const int j = cell_used(cell) + 1;
    const half_step *own = &gaps->fixed_side.steps[i].blank_after_item;
    const item_steps *moved = &gaps->moved_side.steps[j];
    const float bulge = gaps->loops.bulge_open[i] + gaps->loops.bulge_extend[i];
    if (cell_matched(cell))
        return bulge + step_cost(&gaps->costs, own, &moved->item_after_item);
    return bulge + step_cost(&gaps->costs, own, &moved->item_after_blank) +
           gaps->moved_side.reopening[j];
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

/* Between a cell of item i - 1 and one of item i lie some moved-side items that stand alone. */
static void score_step(realign_scratch *self, int i)
{
    const realign_gaps *gaps = &self->gaps;
    const item_cells *before = &self->cells[i - 1];
    const item_cells *here = &self->cells[i];
    const int stride = factor_stride(here->count);
    float *table = factor_graph_table(self->graph, before->count, here->count);
    float own[MAX_CELLS];
    score_cells(self, i, own);

    /* An insertion's inner steps are differences of self->insertion. */
    int items_before[MAX_CELLS]; /* moved-side items before the column of item i */
    for (int b = 0; b < here->count; b++)
        items_before[b] = cell_items_before(here->cells[b]);
    const int first = cell_used(before->cells[0]) + 1;
    int last = 0;
    for (int b = 0; b < here->count; b++)
        last = max_int(last, items_before[b]);
    const half_step *blank = &gaps->fixed_side.steps[i - 1].blank_after_blank;
    self->insertion[first] = 0;
    for (int j = first + 1; j <= last; j++)
        self->insertion[j] =
            self->insertion[j - 1] + gaps->loops.bulge_extend[i - 1] +
            step_cost(&gaps->costs, blank, &gaps->moved_side.steps[j].item_after_item);

    /* The cost of each cell after an insertion, and right after an unmatched or a matched cell. */
    float after_insertion[MAX_CELLS], next_to[2][MAX_CELLS];
    for (int b = 0; b < here->count; b++) {
        const int cell = here->cells[b];
        after_insertion[b] = self->insertion[max_int(items_before[b], first)] +
                             arrival(self, i, cell, false, true) + own[b];
        next_to[0][b] = arrival(self, i, cell, true, false) + own[b];
        next_to[1][b] = arrival(self, i, cell, true, true) + own[b];
    }
    for (int b = here->count; b < stride; b++) {
        items_before[b] = -1;
        after_insertion[b] = next_to[0][b] = next_to[1][b] = 0;
    }

    for (int a = 0; a < before->count; a++, table += stride) {
        const int cell = before->cells[a];
        const int used = cell_used(cell);
        const float before_insertion =
            used < last ? departure(gaps, i - 1, cell) - self->insertion[used + 1] : 0;
        const float *direct = next_to[cell_matched(cell)];
        for (int b = 0; b < stride; b += LANES) {
            const ints gap = *(const ints *)(items_before + b) - used;
            store(table + b, keep_where(gap > 0, before_insertion + load(after_insertion + b)) +
                                 keep_where(gap == 0, load(direct + b)) +
                                 keep_where(gap < 0, splat(-INFINITY)));
        }
    }
}

static void build_graph(realign_scratch *self, double beta)
{
    const item_cells *cells = self->cells;
    factor_graph_begin(self->graph, beta);
    for (int i = 1; i <= self->split.fixed_side.count + 1; i++) {
        const int mate = self->split.mate[i];
        self->present[i] = cells[i].present;
        if (cells[i - 1].count + cells[i].count > 2)
            score_step(self, i);
        factor_graph_append(self->graph, cells[i].count);
        if (mate == 0 || cells[i].count == 1 || cells[mate].count == 1)
            continue;
        if (mate > i) {
            factor_graph_open(self->graph);
            continue;
        }
        realign_pairs_table(self->pairs, cells, mate, i, factor_stride(cells[i].count),
                            factor_graph_table(self->graph, cells[mate].count, cells[i].count));
        factor_graph_close(self->graph);
    }
}

/* For the prefiltered path. Where prefiltering has restored some patches, the reverse move must
 * draw those and the present path's others; that is nearly, but not exactly, as likely as the
 * forward draw. */
static double log_hastings(realign_scratch *self)
{
    const realign_split *split = &self->split;
    bool put_back = false;
    for (int i = 0; i < split->fixed_side.count + 2; i++) {
        const bool stays = self->path[i] == split->path[i];
        self->kept[i] = stays ? self->present[i] : self->drawn[i];
        self->dropped[i] = stays ? self->drawn[i] : self->present[i];
        put_back |= self->kept[i] != self->drawn[i];
    }
    const double ratio = factor_graph_log_ratio(self->graph, self->present, self->kept);
    if (!put_back)
        return ratio;
    return ratio + factor_graph_log_flow(self->graph, self->kept, self->dropped) -
           factor_graph_log_flow(self->graph, self->present, self->drawn);
}

/* A side seldom moves if many links cross the cut. Their weights add up to 1 for a clade of the
 * guide tree, and do not depend on the alignment, so skipping cuts by them needs no Hastings ratio.
 */
static double chance_to_try(const target *posterior, const row_set *crossing)
{
    double sum = 0;
    for (int k = 0; k < crossing->link_count; k++)
        sum += posterior->precomputed->links[crossing->links[k]].weight;
    return sum > 1 ? max_real(1 / sum, LEAST_CHANCE) : 1;
}

static void realign_edge(markov_chain *chain, move_slot *slot, int edge)
{
    realign_scratch *self = slot->scratch;
    realign_split *split = &self->split;
    realign_split_choose(split, chain, edge);
    if (random_unit(chain->rng) > chance_to_try(chain->target, &split->crossing))
        return;
    realign_split_cut(split, chain);
    realign_gaps_prepare(&self->gaps, split, chain);
    realign_matches_prepare(&self->matches, split, chain);
    self->cells = realign_band_cells(self->band, split, &self->gaps, &self->matches, chain);
    realign_pairs_prepare(self->pairs, split, &self->matches, self->cells, chain);
    build_graph(self, chain->beta);
    if (!factor_graph_draw(self->graph, chain->rng, self->present, self->drawn)) {
        slot->proposed++;
        return;
    }
    const int ends = split->fixed_side.count + 2;
    for (int i = 0; i < ends; i++)
        self->path[i] = self->cells[i].cells[self->drawn[i]];
    const double prefiltered = realign_loops_prefilter(&self->gaps.loops, split, chain, self->path);
    if (memcmp(self->path, split->path, sizeof *self->path * (size_t)ends) == 0)
        chain_accept(chain, slot, 0, 0);
    else if (!realign_split_join(split, &chain->state, self->path, chain->scratch,
                                 &chain->proposal))
        slot->proposed++;
    else
        chain_propose_edit(chain, slot, (local_edit){.moved = split->moves},
                           log_hastings(self) - prefiltered);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    const int edges = self->state.tree.edge_count;
    const int first = random_below(self->rng, edges);
    const int count = chain_proposal_count(self, slot, edges);
    for (int k = 0; k < count && chain_goes_on(self); k++)
        realign_edge(self, slot, (first + k) % edges);
}

/* Sets each edge's weight to the share of the leaves on its smaller side, and returns their sum. */
static double weigh_clades(const tree *phylogeny, tree_step *steps, double *weights)
{
    /* Children come first, and pass the leaves beyond their edges on to their parents' edges. */
    for (int k = tree_walk(phylogeny, 0, NO_EDGE, steps) - 1; k > 0; k--) {
        const tree_step step = steps[k];
        double beyond = step.node < phylogeny->leaves;
        for (int e = 0; step.node >= phylogeny->leaves && e < 3; e++) {
            const int edge = phylogeny->nodes[step.node].edge[e];
            beyond += edge != step.edge ? weights[edge] : 0;
        }
        weights[step.edge] = beyond;
    }
    double total = 0;
    for (int e = 0; e < phylogeny->edge_count; e++)
        total += weights[e] =
            min_real(weights[e], phylogeny->leaves - weights[e]) / phylogeny->leaves;
    return total;
}

/* For a model that leaves most of the work to `rows`. An edge is tried in proportion to the rows on
 * its smaller side, so the number of proposals grows only as the log of the family's size. */
static void sweep_clades(markov_chain *self, move_slot *slot)
{
    realign_scratch *scratch = slot->scratch;
    const tree *phylogeny = &self->state.tree;
    const double total = weigh_clades(phylogeny, scratch->split.steps, scratch->weights);
    const int count = chain_proposal_count(self, slot, total);
    /* Evenly spaced points, so that no edge comes up more often than it must. */
    const double offset = random_unit(self->rng);
    for (int k = 0; k < count && chain_goes_on(self); k++)
        realign_edge(
            self, slot,
            index_at_weight(scratch->weights, phylogeny->edge_count, total * (k + offset) / count));
}

const move realign_move = {
    .name = "realign",
    .changes = PART_ALIGNMENT,
    .cost = 1.1,
    .prepare = prepare,
    .sweep = sweep,
};

const move clades_move = {
    .name = "clades",
    .changes = PART_ALIGNMENT,
    .cost = 0.3,
    .prepare = prepare,
    .sweep = sweep_clades,
};
