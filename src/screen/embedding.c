#include "screen/embedding.h"

#include <string.h>

#include "core/numbers.h"

/* Beyond either, flanks share columns. */
enum { WIDEST_APART = 30000, MOST_CELLS_APART = 10000000 };
static const double COPY_EDGE = 0.005;

/* Slot c lies before column c of the part; the last one lies after all. A walk over a sequence of
 * the whole meets runs of residues without a position, each of which belongs in one slot. */
typedef struct {
    const embedding *embedding;
    row_span kept;
    int **columns; /* of each residue of the part */
} slots;

/* The kept column of the part in which a residue of the whole lies, or GAP. */
static int column_of(const slots *self, int s, int i)
{
    const embedding *map = self->embedding;
    const int position = map->stand_in[s] >= 0 ? map->position[s][i] : GAP;
    const int column = position != GAP ? self->columns[map->stand_in[s]][position] : GAP;
    return column >= self->kept.first && column <= self->kept.last ? column : GAP;
}

static int run_end(const slots *self, int s, int i)
{
    while (i < self->embedding->whole->sequences[s].length && column_of(self, s, i) == GAP)
        i++;
    return i;
}

static int slot_of_run(const slots *self, int s, int first, int end)
{
    const bool ends_sequence = end == self->embedding->whole->sequences[s].length;
    if (self->embedding->has_flanks || (first == 0 && ends_sequence))
        return ends_sequence ? self->kept.last + 1 : self->kept.first;
    return first > 0 ? column_of(self, s, first - 1) + 1 : column_of(self, s, end);
}

/* Returns their sum. */
static int measure_slots(const slots *self, column_use use, int *widths)
{
    memset(widths, 0, sizeof *widths * ((size_t)self->kept.last + 2));
    const embedding *map = self->embedding;
    for (int s = 0; s < map->whole->count; s++) {
        for (int i = 0, end; i < map->whole->sequences[s].length; i = end + 1) {
            end = run_end(self, s, i);
            if (end == i)
                continue;
            int *width = &widths[slot_of_run(self, s, i, end)];
            *width = use == COLUMNS_APART ? *width + end - i : max_int(*width, end - i);
        }
    }
    int sum = 0;
    for (int slot = 0; slot <= self->kept.last + 1; slot++)
        sum += widths[slot];
    return sum;
}

/* `next` has the first free column of each slot. A shared 5' flank ends where its slot does. */
static void write_row(const slots *self, int s, column_use use, const int *new_column, int *next,
                      int16_t *row)
{
    const embedding *map = self->embedding;
    for (int i = 0; i < map->whole->sequences[s].length;) {
        const int end = run_end(self, s, i);
        if (end == i) {
            row[new_column[column_of(self, s, i)]] = (int16_t)i;
            i++;
            continue;
        }
        const int slot = slot_of_run(self, s, i, end);
        int column = use == COLUMNS_SHARED && slot == self->kept.first
                         ? new_column[slot] - (end - i)
                         : next[slot];
        next[slot] += use == COLUMNS_APART ? end - i : 0;
        for (; i < end; i++)
            row[column++] = (int16_t)i;
    }
}

bf_status embedding_expand_alignment(const embedding *self, const alignment *from, row_span kept,
                                     column_use use, alignment *to, int *new_column, bf_error *err)
{
    *to = (alignment){0};
    const int rows = self->whole->count;
    pool memory = {0};
    const slots places = {self, kept, columns_of_residues(&self->part, from, &memory)};
    int *widths = POOL_NEW(&memory, int, from->columns + 1);
    int *next = POOL_NEW(&memory, int, from->columns + 1);
    if (memory.failed) {
        pool_free(&memory);
        return error_memory(err);
    }
    const int columns = kept.last + 1 - kept.first;
    int width = columns + measure_slots(&places, use, widths);
    if (width > min_int(WIDEST_APART, MOST_CELLS_APART / rows)) {
        use = COLUMNS_SHARED;
        width = columns + measure_slots(&places, use, widths);
    }
    for (int c = 0; c < from->columns; c++) {
        new_column[c] = c >= kept.first && c <= kept.last ? next[c] + widths[c] : GAP;
        next[c + 1] = new_column[c] + 1;
    }
    const bf_status status = alignment_init(to, rows, width, err);
    for (int s = 0; s < rows && status == BF_OK; s++) {
        to->columns = width;
        memset(alignment_row(to, s), GAP, sizeof *to->cells * (size_t)width);
        write_row(&places, s, use, new_column, next, alignment_row(to, s));
    }
    pool_free(&memory);
    return status;
}

/* `pendant` has room for the leaves of `from`. */
static void expand_tree(const embedding *self, const tree *from, int *pendant, tree *to)
{
    const int added = to->leaves - from->leaves;
    int edges = from->edge_count, inner = from->node_count + added;
    for (int e = 0; e < edges; e++) {
        to->edges[e] = from->edges[e];
        for (int *node = to->edges[e].node; node < to->edges[e].node + 2; node++) {
            if (*node < from->leaves)
                pendant[*node] = e;
            *node = *node < from->leaves ? self->origin[*node] : *node + added;
        }
    }
    for (int s = 0; s < to->leaves; s++) {
        const int host = max_int(self->stand_in[s], 0), leaf = self->origin[host];
        if (leaf == s)
            continue;
        tree_edge *split = &to->edges[pendant[host]];
        const double cut = min_real(split->length / 2, COPY_EDGE);
        split->node[split->node[1] == leaf] = inner;
        split->length -= cut;
        pendant[host] = edges;
        to->edges[edges++] = (tree_edge){{inner, leaf}, cut};
        to->edges[edges++] =
            (tree_edge){{inner++, s}, self->stand_in[s] >= 0 ? COPY_EDGE : UNRELATED_EDGE};
    }
    for (int e = 0; e < edges; e++)
        tree_connect(to, e, to->edges[e].node[0], to->edges[e].node[1], to->edges[e].length);
}

bf_status embedding_expand(const embedding *self, const state *from, column_use use, state *room,
                           const state **out, bf_error *err)
{
    *out = self->is_identity ? from : room;
    if (self->is_identity)
        return BF_OK;
    state_free(room);
    pool memory = {0};
    int *new_column = POOL_NEW(&memory, int, from->alignment.columns);
    int *pendant = POOL_NEW(&memory, int, self->part.count);
    bf_status status = memory.failed
                           ? error_memory(err)
                           : embedding_expand_alignment(self, &from->alignment,
                                                        (row_span){0, from->alignment.columns - 1},
                                                        use, &room->alignment, new_column, err);
    const int width = room->alignment.columns;
    if (status == BF_OK)
        status = structure_init(&room->structure, width, width, err);
    if (status == BF_OK)
        status = tree_init(&room->tree, self->whole->count, err);
    if (status == BF_OK) {
        structure_carry(&from->structure, new_column, width, &room->structure);
        expand_tree(self, &from->tree, pendant, &room->tree);
    }
    pool_free(&memory);
    return status;
}

static void restrict_alignment(const embedding *self, const alignment *from, int *new_column,
                               alignment *to)
{
    for (int c = 0; c < from->columns; c++) {
        bool used = false;
        for (int r = 0; r < to->rows; r++) {
            const int s = self->origin[r], cell = alignment_row(from, s)[c];
            const int position = cell != GAP ? self->position[s][cell] : GAP;
            alignment_row(to, r)[to->columns] = (int16_t)position;
            used |= position != GAP;
        }
        new_column[c] = used ? to->columns++ : GAP;
    }
}

/* What is left below a node: a node of the new tree, or -1, and how far away that is. */
typedef struct {
    int node;
    double distance;
} remnant;

static void restrict_tree(const embedding *self, const tree *from, tree_step *steps, remnant *below,
                          tree *to)
{
    for (int node = 0; node < from->node_count; node++) {
        const int kept = node < from->leaves ? self->stand_in[node] : -1;
        below[node] = (remnant){kept > 0 && self->origin[kept] == node ? kept : -1, 0};
    }
    int edges = 0, inner = to->leaves;
    for (int k = tree_walk(from, self->origin[0], NO_EDGE, steps) - 1; k > 0; k--) {
        remnant own = below[steps[k].node];
        remnant *above = &below[tree_across(from, steps[k].edge, steps[k].node)];
        own.distance += from->edges[steps[k].edge].length;
        if (own.node >= 0 && above->node >= 0) {
            tree_connect(to, edges++, inner, above->node, above->distance);
            tree_connect(to, edges++, inner, own.node, own.distance);
            *above = (remnant){inner++, 0};
        } else if (own.node >= 0) {
            *above = own;
        }
    }
    const remnant rest = below[self->origin[0]];
    tree_connect(to, edges, 0, rest.node, rest.distance);
}

bf_status embedding_restrict(const embedding *self, const state *from, state *room,
                             const state **out, bf_error *err)
{
    *out = self->is_identity ? from : room;
    if (self->is_identity)
        return BF_OK;
    state_free(room);
    pool memory = {0};
    int *new_column = POOL_NEW(&memory, int, from->alignment.columns);
    tree_step *steps = POOL_NEW(&memory, tree_step, from->tree.node_count);
    remnant *below = POOL_NEW(&memory, remnant, from->tree.node_count);
    const bf_status status = memory.failed
                                 ? error_memory(err)
                                 : state_init(room, self->part.count, from->alignment.columns, err);
    if (status == BF_OK) {
        restrict_alignment(self, &from->alignment, new_column, &room->alignment);
        structure_carry(&from->structure, new_column, room->alignment.columns, &room->structure);
    }
    if (status == BF_OK && from->tree.edge_count > 0)
        restrict_tree(self, &from->tree, steps, below, &room->tree);
    else
        tree_free(&room->tree); /* so that a further restriction sees that there is none */
    pool_free(&memory);
    return status;
}
