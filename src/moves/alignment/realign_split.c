#include "moves/alignment/realign_split.h"

#include <string.h>

#include "core/numbers.h"
#include "posterior/terms/link_term.h"

void realign_split_init(realign_split *self, const target *posterior, pool *memory)
{
    const int rows = posterior->family->count;
    const int items = posterior->max_columns + 2;
    self->keepers.rows = POOL_NEW(memory, int, rows);
    self->movers.rows = POOL_NEW(memory, int, rows);
    self->keepers.columns = POOL_NEW(memory, int, items);
    self->movers.columns = POOL_NEW(memory, int, items);
    self->keepers.runs = POOL_NEW(memory, column_run, items);
    self->movers.runs = POOL_NEW(memory, column_run, items);
    self->new_runs = POOL_NEW(memory, column_run, items);
    self->moves = POOL_NEW(memory, bool, rows);
    self->keeper_item = POOL_NEW(memory, int, items);
    self->mover_item = POOL_NEW(memory, int, items);
    self->path = POOL_NEW(memory, int, items);
    self->mate = POOL_NEW(memory, int, items);
    self->is_empty = POOL_NEW(memory, bool, items);
    self->is_pinned = POOL_NEW(memory, bool, items);
    self->steps = POOL_NEW(memory, tree_step, 2 * rows);
    self->marks = POOL_NEW(memory, int, max_int(posterior->knowledge->anchor_count, 1));
}

static void choose_sides(realign_split *self, const tree *phylogeny, int edge, gsl_rng *rng)
{
    const int *ends = phylogeny->edges[edge].node;
    const int nodes = tree_walk(phylogeny, ends[0], edge, self->steps);
    const int first_leaves = (nodes + 1) / 2;
    const double ratio = (double)first_leaves / (phylogeny->leaves - first_leaves);
    const bool first_moves = random_unit(rng) * (1 + ratio * ratio * ratio) < 1;

    memset(self->moves, !first_moves, (size_t)phylogeny->leaves);
    for (int k = 0; k < nodes; k++)
        if (self->steps[k].node < phylogeny->leaves)
            self->moves[self->steps[k].node] = first_moves;
    self->keepers.row_count = self->movers.row_count = 0;
    for (int s = 0; s < phylogeny->leaves; s++) {
        split_side *side = self->moves[s] ? &self->movers : &self->keepers;
        side->rows[side->row_count++] = s;
    }
    self->keepers.edge = (edge_side){edge, ends[first_moves], true, MAX_HEARD_LEAVES};
    self->movers.edge = (edge_side){edge, ends[!first_moves], false, MAX_HEARD_LEAVES};
}

/* Negative for the columns where the side has no residue. */
static void mark_gaps(const split_side *side, const alignment *columns, int *restrict marks)
{
    const int width = columns->columns;
    memset(marks, -1, sizeof *marks * (size_t)width);
    for (int r = 0; r < side->row_count; r++) {
        const int16_t *restrict row = alignment_row(columns, side->rows[r]);
        for (int c = 0; c < width; c++)
            marks[c] &= row[c];
    }
}

static void find_runs(const int *columns, int first, int end, column_run *runs)
{
    for (int k = first; k < end; runs++) {
        *runs = (column_run){k, 0, columns[k]};
        for (; k < end && columns[k] == (runs->source == GAP ? GAP : runs->source + runs->length);
             k++)
            runs->length++;
    }
    runs->length = 0;
}

static void list_items(realign_split *self, const state *at)
{
    const int *partner = at->structure.partner;
    mark_gaps(&self->keepers, &at->alignment, self->keeper_item);
    mark_gaps(&self->movers, &at->alignment, self->mover_item);
    int keepers = 0;
    int movers = 0;
    self->path[0] = cell_of(0, true);
    for (int c = 0; c < at->alignment.columns; c++) {
        const bool has_keeper = self->keeper_item[c] >= 0;
        const bool has_mover = self->mover_item[c] >= 0;
        self->mover_item[c] = has_mover ? ++movers : 0;
        if (has_mover)
            self->movers.columns[movers] = c;
        self->keeper_item[c] = has_keeper || partner[c] != UNPAIRED ? ++keepers : 0;
        if (self->keeper_item[c] == 0)
            continue;
        self->keepers.columns[keepers] = c;
        self->path[keepers] = cell_of(movers, has_mover);
        self->is_empty[keepers] = !has_keeper;
        self->is_pinned[keepers] = false;
        self->mate[keepers] = 0;
        if (partner[c] != UNPAIRED && partner[c] < c) {
            self->mate[keepers] = self->keeper_item[partner[c]];
            self->mate[self->mate[keepers]] = keepers;
        }
    }
    self->keepers.count = keepers;
    self->movers.count = movers;
    self->path[keepers + 1] = cell_of(movers + 1, true);
    self->mate[keepers + 1] = 0;
    find_runs(self->keepers.columns, 1, keepers + 1, self->keepers.runs);
    find_runs(self->movers.columns, 1, movers + 1, self->movers.runs);
}

/* Pins one end of each pair that crosses a pair of the free page. */
static void pin_knots(realign_split *self, const structure *pairs, gsl_rng *rng, int *scratch)
{
    const int free_page = random_unit(rng) < 0.25;
    const bool pin_left = random_unit(rng) < 0.5;
    int *enclosing = scratch; /* by item: the nearest pair of the free page around it */
    int around = 0;
    for (int i = 1; i <= self->keepers.count; i++) {
        const int mate = self->mate[i];
        const bool is_free = mate != 0 && pairs->page[self->keepers.columns[i]] == free_page;
        enclosing[i] = around;
        if (is_free)
            around = mate > i ? i : enclosing[mate];
        else if (mate != 0 && mate < i && enclosing[mate] != around)
            self->is_pinned[pin_left ? mate : i] = true;
    }
}

static void pin_anchors(realign_split *self, const knowledge *known, const alignment *columns)
{
    /* Anchored residues share a column already, so each anchor's column is where both are seen. */
    memset(self->marks, 0, sizeof *self->marks * (size_t)known->anchor_count);
    for (int s = 0; s < known->count; s++) {
        const int *anchors = known->sequences[s].anchor;
        const int16_t *row = alignment_row(columns, s);
        for (int c = 0; anchors != NULL && c < columns->columns; c++) {
            if (row[c] == GAP || anchors[row[c]] < 0)
                continue;
            int *sides = &self->marks[anchors[row[c]]];
            *sides |= 1 << self->moves[s];
            if (*sides == 3)
                self->is_pinned[self->keeper_item[c]] = true;
        }
    }
}

static void list_crossing_links(realign_split *self, const target *posterior)
{
    self->link_count = 0;
    const int links = target_term(posterior, &link_term) != NULL ? posterior->guide->link_count : 0;
    for (int l = 0; l < links && self->link_count < MAX_CROSSING_LINKS; l++) {
        const guide_link *link = &posterior->guide->links[l];
        if (self->moves[link->a] != self->moves[link->b])
            self->links[self->link_count++] = self->moves[link->b]
                                                  ? (crossing_link){l, link->a, link->b}
                                                  : (crossing_link){l, link->b, link->a};
    }
}

void realign_split_cut(realign_split *self, chain *walker, int edge)
{
    const state *at = &walker->state;
    choose_sides(self, &at->tree, edge, walker->rng);
    list_items(self, at);
    pin_knots(self, &at->structure, walker->rng, walker->scratch);
    if (walker->target->knowledge->anchor_count > 0)
        pin_anchors(self, walker->target->knowledge, &at->alignment);
    list_crossing_links(self, walker->target);
}

static void gather_rows(const split_side *side, const alignment *from, const int *sources,
                        column_run *runs, alignment *to)
{
    find_runs(sources, 0, to->columns, runs);
    for (int r = 0; r < side->row_count; r++) {
        const int16_t *old = alignment_row(from, side->rows[r]);
        int16_t *row = alignment_row(to, side->rows[r]);
        for (const column_run *run = runs; run->length > 0; run++) {
            if (run->source == GAP)
                memset(row + run->first, GAP, sizeof *row * (size_t)run->length);
            else
                memcpy(row + run->first, old + run->source, sizeof *row * (size_t)run->length);
        }
    }
}

bool realign_split_join(const realign_split *self, const state *from, const int *path, int *scratch,
                        state *to)
{
    int width = self->keepers.count + self->movers.count;
    for (int i = 1; i <= self->keepers.count; i++)
        width -= cell_matched(path[i]);
    if (width > to->alignment.capacity)
        return false;
    int *keeper_sources = scratch;
    int *mover_sources = scratch + width;
    int *column_of_item = scratch + 2 * width;
    to->alignment.columns = width;
    structure_clear(&to->structure, width);
    for (int i = 1, used = 0, c = 0; i <= self->keepers.count + 1; i++, c++) {
        for (; used < cell_ahead(path[i]); c++) {
            keeper_sources[c] = GAP;
            mover_sources[c] = self->movers.columns[++used];
        }
        if (i > self->keepers.count)
            break;
        column_of_item[i] = c;
        keeper_sources[c] = self->keepers.columns[i];
        mover_sources[c] = cell_matched(path[i]) ? self->movers.columns[++used] : GAP;
        if (self->mate[i] != 0 && self->mate[i] < i)
            structure_pair(&to->structure, column_of_item[self->mate[i]], c,
                           from->structure.page[keeper_sources[c]]);
    }
    gather_rows(&self->keepers, &from->alignment, keeper_sources, self->new_runs, &to->alignment);
    gather_rows(&self->movers, &from->alignment, mover_sources, self->new_runs, &to->alignment);
    return true;
}
