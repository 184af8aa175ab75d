/* Realigns one row after another, each by a draw from its exact conditional distribution with one
 * end of every pair held. The posterior judges the whole series of turns at once (a surrogate
 * transition; Liu 2001), so a row costs about as much in a large family as in a small one.
 * docs/glossary.md defines item, cell, patch and handle.
 *
 * Each turn is reversible under the scores that the terms' hooks give, and a series is as likely as
 * its reverse. The log Hastings ratio is therefore minus the gain in those scores. A series is
 * refused only where they differ from the posterior, which is rare in the trained model. The tuned
 * `step` is the share of a sweep's turns that one series takes. */
#include <string.h>

#include "moves/rows/row_path.h"
#include "moves/rows/row_scores.h"

/* A row is realigned in stretches, between items that keep their cells. Each turn draws the
 * greatest length of its stretches, in nucleotides, from this list. Short ones are cheap, since the
 * cost is quadratic; long ones let residues move further, since none can leave its stretch. */
static const int STRETCH_LENGTHS[] = {48, 64, 64, 80, 100, 200};

/* Items `from` to `to` - 1, at all of which the drawn path differs from the present one. */
typedef struct {
    int from, to;
    double log_ratio; /* in the forward sums */
} path_patch;

typedef struct {
    row_columns columns;
    row_scores *scores;
    partials *kept;
    int *leaves;     /* around the tree */
    bool *holds_end; /* by row: which end of each pair its next turn holds */
    int *holders;    /* by anchor: how many residues have it */
    bool *is_held;   /* by item */
    int *drawn;
    path_patch *patches;
    int patch_count;
} rows_scratch;

static void *prepare(const target *posterior, pool *memory)
{
    rows_scratch *self = POOL_NEW(memory, rows_scratch, 1);
    if (self == NULL)
        return NULL;
    const int items = posterior->max_columns + 2;
    const knowledge *known = posterior->knowledge;
    row_columns_init(&self->columns, posterior, memory);
    self->scores = row_scores_create(&self->columns, memory);
    self->leaves = POOL_NEW(memory, int, known->count);
    self->holds_end = POOL_NEW(memory, bool, known->count);
    self->holders = POOL_NEW(memory, int, known->anchor_count);
    self->is_held = POOL_NEW(memory, bool, items);
    self->drawn = POOL_NEW(memory, int, items);
    self->patches = POOL_NEW(memory, path_patch, items);
    for (int s = 0; s < known->count && !memory->failed; s++) {
        const int *anchors = known->sequences[s].anchor;
        for (int i = 0; anchors != NULL && i < posterior->family->sequences[s].length; i++)
            if (anchors[i] >= 0)
                self->holders[anchors[i]]++;
    }
    return self;
}

/* Holds one end of each pair; all of a hairpin that needs the row's own columns to be large enough;
 * and the items in which the row meets others at an anchor. */
static void hold_items(rows_scratch *self)
{
    const row_columns *columns = &self->columns;
    const target *posterior = columns->target;
    bool *is_held = self->is_held;
    memset(is_held, 0, sizeof *is_held * ((size_t)columns->item_count + 2));
    const bool end = self->holds_end[columns->row] = !self->holds_end[columns->row];
    for (int k = 0; k < columns->loops.pair_count; k++) {
        const int left = columns->loops.item_of[2 * k], right = columns->loops.item_of[2 * k + 1];
        is_held[end ? right : left] = true;
        if (right - left <= posterior->loops[columns->loops.pages[k]].limits.min_hairpin)
            memset(is_held + left, true, sizeof *is_held * (size_t)(right + 1 - left));
    }
    const int *anchors = posterior->knowledge->sequences[columns->row].anchor;
    for (int i = 1; anchors != NULL && i <= columns->item_count; i++) {
        const int anchor =
            cell_matched(columns->path[i]) ? anchors[cell_used(columns->path[i]) - 1] : -1;
        is_held[i] |= anchor >= 0 && self->holders[anchor] > 1;
    }
    is_held[columns->item_count + 1] = true;
}

static void draw_stretch(rows_scratch *self, gsl_rng *rng, int from, int to)
{
    const row_stretch *stretch = row_scores_sum(self->scores, from, to);
    if (stretch == NULL)
        return;
    const int *present = self->columns.path + from;
    int *drawn = self->drawn + from;
    row_path_draw(stretch, present, rng, drawn);
    for (int t = 1; t <= stretch->items; t++) {
        const int first = t;
        while (drawn[t] != present[t])
            t++;
        if (t > first)
            self->patches[self->patch_count++] = (path_patch){
                from + first, from + t, row_path_log_ratio(stretch, present, drawn, first, t)};
    }
}

/* Where stretches end depends on the other rows alone, so it needs no Hastings ratio. */
static void draw_stretches(rows_scratch *self, gsl_rng *rng)
{
    const row_columns *columns = &self->columns;
    const double longest = (double)STRETCH_LENGTHS[random_below(rng, COUNT_OF(STRETCH_LENGTHS))] *
                           (columns->cells.rows - 1);
    self->patch_count = 0;
    for (int from = 0, to = 0; from <= columns->item_count; from = to) {
        to = from + 1;
        int room = self->is_held[to] ? 0 : (int)(longest * (0.5 + 0.5 * random_unit(rng)));
        for (; !self->is_held[to] && room > 0; to++)
            room -= columns->items[to].column.sums[COUNT_PRESENT];
        draw_stretch(self, rng, from, to);
    }
}

/* Swaps the patch's cells between the present path and the drawn one, so a second call undoes it.
 * Returns how many columns wider the alignment gets. */
static int exchange_patch(rows_scratch *self, const path_patch *patch)
{
    int *path = self->columns.path, gained = 0;
    for (int i = patch->from; i < patch->to; i++) {
        const int cell = self->drawn[i];
        gained += cell_matched(path[i]) - cell_matched(cell);
        self->drawn[i] = path[i];
        path[i] = cell;
    }
    return gained;
}

/* Gives each patch a Metropolis step on the loops. Returns the heated gain of those that pass. */
static double judge_patches(rows_scratch *self, markov_chain *chain)
{
    /* Either order, with equal chances, makes the series of steps reversible. */
    const bool backward = self->patch_count > 1 && random_below(chain->rng, 2);
    row_columns *columns = &self->columns;
    int width = columns->width;
    double total = 0;
    for (int k = 0; k < self->patch_count; k++) {
        const path_patch *patch = &self->patches[backward ? self->patch_count - 1 - k : k];
        if (isnan(patch->log_ratio))
            continue;
        path_loops_reset(&columns->loops);
        for (int i = patch->from; i < patch->to; i++)
            if (handle_is_paired(columns, columns->items[i].column.handle))
                path_loops_touch(&columns->loops, columns->items[i].column.handle / 2);
        const double before = path_loops_score(&columns->loops, columns->path);
        width += exchange_patch(self, patch);
        const double gain =
            chain->beta * (path_loops_score(&columns->loops, columns->path) - before);
        if (width <= chain->target->max_columns && random_accept(chain->rng, gain))
            total += patch->log_ratio + gain;
        else
            width += exchange_patch(self, patch);
    }
    return total;
}

static void use_sites(rows_scratch *self, const markov_chain *chain)
{
    partials_use_listed_sites(self->kept, &self->columns.cells, self->columns.loops.pair_count,
                              &chain->state.tree);
}

static double realign_row(rows_scratch *self, markov_chain *chain, int row)
{
    row_columns_take_out(&self->columns, row);
    row_scores_prepare(self->scores, chain, self->kept);
    hold_items(self);
    draw_stretches(self, chain->rng);
    const double gain = judge_patches(self, chain);
    if (row_columns_put_back(&self->columns))
        use_sites(self, chain);
    else
        partials_read_row(self->kept, &self->columns.cells, row);
    return gain;
}

/* Lists the leaves in order around the tree, so that successive rows share nearly all partials. */
static void list_leaves(const tree *phylogeny, int *leaves)
{
    for (int count = 0, node = 0, edge = phylogeny->nodes[0].edge[0]; count < phylogeny->leaves;
         node = tree_across(phylogeny, edge, node)) {
        const int *edges = phylogeny->nodes[node].edge;
        if (node < phylogeny->leaves)
            leaves[count++] = node;
        else
            edge = edges[edges[0] == edge ? 1 : edges[1] == edge ? 2 : 0];
    }
}

static void propose_series(markov_chain *chain, move_slot *slot, int turns)
{
    rows_scratch *self = slot->scratch;
    const int rows = chain->state.alignment.rows;
    row_columns_read(&self->columns, &chain->state, chain->scratch);
    use_sites(self, chain);
    for (int s = 0; s < rows; s++)
        self->holds_end[s] = random_below(chain->rng, 2);
    const int step = random_below(chain->rng, 2) ? 1 : rows - 1;
    double gain = 0;
    for (int at = random_below(chain->rng, rows); turns > 0 && chain_goes_on(chain); turns--) {
        gain += realign_row(self, chain, self->leaves[at]);
        at = (at + step) % rows;
    }
    row_columns_write(&self->columns, &chain->proposal);
    chain_propose(chain, slot, PART_ALIGNMENT, -gain);
}

static void sweep(markov_chain *chain, move_slot *slot)
{
    rows_scratch *self = slot->scratch;
    const int turns = chain_proposal_count(chain, slot, chain->state.alignment.rows);
    const int series = (int)ceil(slot->step * turns);
    self->kept = likelihood_lend_partials(chain->likelihood);
    list_leaves(&chain->state.tree, self->leaves);
    for (int done = 0; done < turns && chain_goes_on(chain); done += series)
        propose_series(chain, slot, min_int(series, turns - done));
}

const move rows_move = {
    .name = "rows",
    .changes = PART_ALIGNMENT,
    .cost = 0.27,
    .first_step = 1,
    .max_step = 1,
    .prepare = prepare,
    .sweep = sweep,
};
