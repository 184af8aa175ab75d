#include "moves/alignment/realign_split.h"

#include <string.h>

#include "core/numbers.h"

void realign_split_init(realign_split *self, const target *posterior, pool *memory)
{
    const int rows = posterior->family->count;
    const int items = posterior->max_columns + 2;
    int16_t *cells = POOL_NEW(memory, int16_t, (size_t)rows * items); /* a row is on one side */
    split_side *sides[] = {&self->fixed_side, &self->moved_side};
    for (int k = 0; k < 2; k++)
        *sides[k] = (split_side){.members = row_set_create(posterior, memory),
                                 .columns = POOL_NEW(memory, int, items),
                                 .sites = POOL_NEW(memory, column_pair, items),
                                 .items = {rows, 0, items, cells},
                                 .counts = column_counts_create(posterior, memory)};
    self->crossing = row_set_create(posterior, memory);
    self->moves = POOL_NEW(memory, bool, rows);
    self->fixed_item = POOL_NEW(memory, int, items);
    self->path = POOL_NEW(memory, int, items);
    self->mate = POOL_NEW(memory, int, items);
    self->is_empty = POOL_NEW(memory, bool, items);
    self->is_pinned = POOL_NEW(memory, bool, items);
    self->steps = POOL_NEW(memory, tree_step, 2 * rows);
    self->marks = POOL_NEW(memory, int, posterior->knowledge->anchor_count);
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
    self->fixed_side.edge = (edge_side){edge, ends[first_moves], true, MAX_SIDE_NODES};
    self->moved_side.edge = (edge_side){edge, ends[!first_moves], false, MAX_SIDE_NODES};
}

static void list_members(realign_split *self, const target *posterior)
{
    /* By the number of moved rows that a link has. */
    row_set *sets[] = {&self->fixed_side.members, &self->crossing, &self->moved_side.members};
    for (int k = 0; k <= 2; k++)
        sets[k]->row_count = sets[k]->link_count = 0;
    for (int s = 0; s < posterior->family->count; s++) {
        row_set *set = self->moves[s] ? sets[2] : sets[0];
        set->rows[set->row_count++] = s;
    }
    for (int l = 0; l < posterior->alignment_scores.link_count; l++) {
        const sequence_pair *link = &posterior->precomputed->links[l];
        row_set *set = sets[self->moves[link->a] + self->moves[link->b]];
        set->links[set->link_count++] = l;
    }
    self->link_count = min_int(self->crossing.link_count, MAX_CROSSING_LINKS);
    for (int k = 0; k < self->link_count; k++) {
        const int l = self->crossing.links[k];
        const sequence_pair *link = &posterior->precomputed->links[l];
        self->links[k] = self->moves[link->b] ? (crossing_link){l, link->a, link->b}
                                              : (crossing_link){l, link->b, link->a};
    }
}

/* Makes a column's entry negative unless one of the rows has a residue there. */
static void mark_residues(const row_set *set, const alignment *columns, int *restrict marks)
{
    memset(marks, GAP, sizeof *marks * (size_t)columns->columns);
    for (int r = 0; r < set->row_count; r++) {
        const int16_t *row = alignment_row(columns, set->rows[r]);
        for (int c = 0, width = columns->columns; c < width; c++)
            marks[c] &= row[c];
    }
}

static void list_items(realign_split *self, const state *at, int *scratch)
{
    const int *partner = at->structure.partner;
    int *in_fixed = scratch, *in_moved = scratch + at->alignment.columns;
    mark_residues(&self->fixed_side.members, &at->alignment, in_fixed);
    mark_residues(&self->moved_side.members, &at->alignment, in_moved);
    self->fixed_side.columns[0] = self->moved_side.columns[0] = GAP;
    int fixed_count = 0;
    int moved_count = 0;
    self->path[0] = cell_of(0, true);
    for (int c = 0; c < at->alignment.columns; c++) {
        const bool has_fixed = in_fixed[c] >= 0;
        const bool has_moved = in_moved[c] >= 0;
        if (has_moved)
            self->moved_side.columns[++moved_count] = c;
        self->fixed_item[c] = has_fixed || partner[c] != UNPAIRED ? ++fixed_count : 0;
        if (self->fixed_item[c] == 0)
            continue;
        self->fixed_side.columns[fixed_count] = c;
        self->path[fixed_count] = cell_of(moved_count, has_moved);
        self->is_empty[fixed_count] = !has_fixed;
        self->is_pinned[fixed_count] = false;
        self->mate[fixed_count] = 0;
        if (partner[c] != UNPAIRED && partner[c] < c) {
            self->mate[fixed_count] = self->fixed_item[partner[c]];
            self->mate[self->mate[fixed_count]] = fixed_count;
        }
    }
    self->fixed_side.count = fixed_count;
    self->moved_side.count = moved_count;
    self->path[fixed_count + 1] = cell_of(moved_count + 1, true);
    self->mate[fixed_count + 1] = 0;
}

/* Pins one end of each pair that crosses a pair of the free page. */
static void pin_knots(realign_split *self, const structure *pairs, gsl_rng *rng, int *scratch)
{
    const int free_page = random_unit(rng) < 0.25;
    const bool pin_left = random_unit(rng) < 0.5;
    int *enclosing = scratch; /* by item: the nearest pair of the free page around it */
    int around = 0;
    for (int i = 1; i <= self->fixed_side.count; i++) {
        const int mate = self->mate[i];
        const bool is_free = mate != 0 && pairs->page[self->fixed_side.columns[i]] == free_page;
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
                self->is_pinned[self->fixed_item[c]] = true;
        }
    }
}

/* Fills column k of the set's rows from column sources[k], or with gaps if that is GAP. Runs of
 * columns are copied whole, which is far quicker than one by one. */
static void gather_rows(const row_set *set, const alignment *from, const int *sources,
                        const alignment *to)
{
    for (int first = 0, end = 0; first < to->columns; first = end) {
        const int source = sources[first];
        while (end < to->columns && sources[end] == (source == GAP ? GAP : source + end - first))
            end++;
        const size_t size = sizeof(int16_t) * (size_t)(end - first);
        for (int r = 0; r < set->row_count; r++) {
            int16_t *cells = alignment_row(to, set->rows[r]) + first;
            if (source == GAP)
                memset(cells, GAP, size);
            else
                memcpy(cells, alignment_row(from, set->rows[r]) + source, size);
        }
    }
}

static void read_side(split_side *side, const markov_chain *chain)
{
    for (int k = 1; k <= side->count; k++)
        side->sites[k].left = side->columns[k];
    side->items.columns = side->count + 1;
    gather_rows(&side->members, &chain->state.alignment, side->columns, &side->items);
    column_counts_fill(&side->counts, chain->target, &side->items, &side->members);
}

void realign_split_choose(realign_split *self, markov_chain *chain, int edge)
{
    choose_sides(self, &chain->state.tree, edge, chain->rng);
    list_members(self, chain->target);
}

void realign_split_cut(realign_split *self, markov_chain *chain)
{
    const state *at = &chain->state;
    list_items(self, at, chain->scratch);
    read_side(&self->fixed_side, chain);
    read_side(&self->moved_side, chain);
    pin_knots(self, &at->structure, chain->rng, chain->scratch);
    if (chain->target->knowledge->anchor_count > 0)
        pin_anchors(self, chain->target->knowledge, &at->alignment);
}

bool realign_split_join(const realign_split *self, const state *from, const int *path, int *scratch,
                        state *to)
{
    int width = self->fixed_side.count + self->moved_side.count;
    for (int i = 1; i <= self->fixed_side.count; i++)
        width -= cell_matched(path[i]);
    if (width > to->alignment.capacity)
        return false;
    int *fixed_sources = scratch;
    int *moved_sources = scratch + width;
    int *column_of_item = scratch + 2 * width;
    to->alignment.columns = width;
    structure_clear(&to->structure, width);
    for (int i = 1, used = 0, c = 0; i <= self->fixed_side.count + 1; i++, c++) {
        for (; used < cell_items_before(path[i]); c++) {
            fixed_sources[c] = GAP;
            moved_sources[c] = self->moved_side.columns[++used];
        }
        if (i > self->fixed_side.count)
            break;
        column_of_item[i] = c;
        fixed_sources[c] = self->fixed_side.columns[i];
        moved_sources[c] = cell_matched(path[i]) ? self->moved_side.columns[++used] : GAP;
        if (self->mate[i] != 0 && self->mate[i] < i)
            structure_pair(&to->structure, column_of_item[self->mate[i]], c,
                           from->structure.page[fixed_sources[c]]);
    }
    gather_rows(&self->fixed_side.members, &from->alignment, fixed_sources, &to->alignment);
    gather_rows(&self->moved_side.members, &from->alignment, moved_sources, &to->alignment);
    return true;
}
