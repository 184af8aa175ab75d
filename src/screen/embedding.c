#include "screen/embedding.h"

#include <stdio.h>
#include <string.h>

#include "core/numbers.h"

/* Beyond either, flanks share columns. */
enum { WIDEST_APART = 30000, MOST_CELLS_APART = 10000000 };

bf_status embedding_init(embedding *self, const family *whole, const excerpt *stretches, int count,
                         bf_error *err)
{
    *self = (embedding){.whole = whole, .is_identity = count == whole->count};
    const bf_status status = family_of_excerpts(&self->part, whole, stretches, count, err);
    if (status != BF_OK)
        return status;
    self->origin = POOL_NEW(&self->part.memory, excerpt, count);
    self->row_of = POOL_NEW(&self->part.memory, int, whole->count);
    if (self->part.memory.failed)
        return error_memory(err);
    for (int s = 0; s < whole->count; s++)
        self->row_of[s] = NO_ROW;
    for (int r = 0; r < count; r++) {
        self->origin[r] = stretches[r];
        self->row_of[stretches[r].sequence] = r;
        self->has_reversed |= stretches[r].reversed;
        self->is_identity &= stretches[r].sequence == r && !stretches[r].reversed;
    }
    self->is_identity &= self->part.residues == whole->residues;
    return BF_OK;
}

void embedding_free(embedding *self)
{
    family_free(&self->part);
    *self = (embedding){0};
}

bf_status embedding_mark_turned(embedding *self, bf_error *err)
{
    family *part = &self->part;
    for (int r = 0; r < part->count; r++) {
        if (!self->origin[r].reversed)
            continue;
        const char *name = part->sequences[r].name;
        do {
            const size_t size = sizeof TURNED_MARK + strlen(name);
            char *marked = POOL_NEW(&part->memory, char, size);
            if (marked == NULL)
                return error_memory(err);
            snprintf(marked, size, TURNED_MARK "%s", name);
            name = marked;
        } while (family_find(part, name) >= 0);
        family_rename(part, r, name);
    }
    return part->memory.failed ? error_memory(err) : BF_OK;
}

/* The residues of sequence s that lie before the kept columns, and after them. One without a
 * residue in them lies after them. */
static void measure_flanks(const embedding *self, const alignment *from, row_span kept, int s,
                           int flanks[2])
{
    const int r = embedding_forward_row(self, s), length = self->whole->sequences[s].length;
    flanks[0] = 0;
    flanks[1] = length;
    for (int c = kept.first; r != NO_ROW && c <= kept.last; c++) {
        const int cell = alignment_row(from, r)[c], position = self->origin[r].from + cell;
        if (cell == GAP)
            continue;
        flanks[0] = flanks[1] == length ? position : flanks[0];
        flanks[1] = length - 1 - position;
    }
}

/* Sets `new_column` as if there were no flanks, and returns the number of columns. */
static int number_columns(const embedding *self, const alignment *from, row_span kept,
                          int *new_column)
{
    int columns = 0;
    for (int c = 0; c < from->columns; c++) {
        int r = c >= kept.first && c <= kept.last ? 0 : from->rows;
        while (r < from->rows && (self->origin[r].reversed || alignment_row(from, r)[c] == GAP))
            r++;
        new_column[c] = r < from->rows ? columns++ : GAP;
    }
    return columns;
}

bf_status embedding_expand_alignment(const embedding *self, const alignment *from, row_span kept,
                                     column_use use, alignment *to, int *new_column, bf_error *err)
{
    const int rows = self->whole->count, columns = number_columns(self, from, kept, new_column);
    int widths[2][2] = {0}, flanks[2]; /* by column_use and side */
    for (int s = 0; s < rows; s++) {
        measure_flanks(self, from, kept, s, flanks);
        for (int side = 0; side < 2; side++) {
            widths[COLUMNS_APART][side] += flanks[side];
            widths[COLUMNS_SHARED][side] = max_int(widths[COLUMNS_SHARED][side], flanks[side]);
        }
    }
    if (widths[use][0] + columns + widths[use][1] > min_int(WIDEST_APART, MOST_CELLS_APART / rows))
        use = COLUMNS_SHARED;
    const int width = widths[use][0] + columns + widths[use][1];
    for (int c = 0; c < from->columns; c++)
        new_column[c] += new_column[c] != GAP ? widths[use][0] : 0;
    const bf_status status = alignment_init(to, rows, width, err);
    for (int s = 0, next[] = {0, width - widths[use][1]}; s < rows && status == BF_OK; s++) {
        const int r = embedding_forward_row(self, s), length = self->whole->sequences[s].length;
        int16_t *row = alignment_row(to, s);
        to->columns = width;
        memset(row, GAP, sizeof *row * (size_t)width);
        measure_flanks(self, from, kept, s, flanks);
        /* A shared 5' flank ends where the family begins. */
        const int first = use == COLUMNS_APART ? next[0] : widths[use][0] - flanks[0];
        for (int i = 0; i < flanks[0]; i++)
            row[first + i] = (int16_t)i;
        for (int c = kept.first; r != NO_ROW && c <= kept.last; c++)
            if (alignment_row(from, r)[c] != GAP)
                row[new_column[c]] = (int16_t)(self->origin[r].from + alignment_row(from, r)[c]);
        for (int i = 0; i < flanks[1]; i++)
            row[next[1] + i] = (int16_t)(length - flanks[1] + i);
        for (int side = 0; side < 2 && use == COLUMNS_APART; side++)
            next[side] += flanks[side];
    }
    return status;
}

static void renumber_leaves(const embedding *self, const tree *from, tree *to)
{
    for (int e = 0; e < from->edge_count; e++) {
        int ends[2];
        for (int k = 0; k < 2; k++) {
            const int node = from->edges[e].node[k];
            ends[k] = node < from->leaves ? self->origin[node].sequence : node;
        }
        tree_connect(to, e, ends[0], ends[1], from->edges[e].length);
    }
}

bf_status embedding_expand(const embedding *self, const state *from, state *room, const state **out,
                           bf_error *err)
{
    *out = self->is_identity ? from : room;
    if (self->is_identity)
        return BF_OK;
    state_free(room);
    pool memory = {0};
    int *new_column = POOL_NEW(&memory, int, from->alignment.columns);
    bf_status status = memory.failed
                           ? error_memory(err)
                           : embedding_expand_alignment(
                                 self, &from->alignment, (row_span){0, from->alignment.columns - 1},
                                 COLUMNS_SHARED, &room->alignment, new_column, err);
    const int width = room->alignment.columns;
    if (status == BF_OK)
        status = structure_init(&room->structure, width, width, err);
    if (status == BF_OK)
        status = tree_init(&room->tree, self->whole->count, err);
    if (status == BF_OK) {
        structure_carry(&from->structure, new_column, width, &room->structure);
        renumber_leaves(self, &from->tree, &room->tree);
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
            const excerpt origin = self->origin[r];
            const int cell = alignment_row(from, origin.sequence)[c];
            const bool is_inside = cell >= origin.from && cell < origin.to;
            alignment_row(to, r)[to->columns] = (int16_t)(is_inside ? cell - origin.from : GAP);
            used |= is_inside;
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
        const int kept = node < from->leaves ? self->row_of[node] : NO_ROW;
        below[node] = (remnant){kept > 0 ? kept : -1, 0};
    }
    int edges = 0, inner = to->leaves;
    for (int k = tree_walk(from, self->origin[0].sequence, NO_EDGE, steps) - 1; k > 0; k--) {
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
    const remnant rest = below[self->origin[0].sequence];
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
    if (status == BF_OK && !self->has_reversed) {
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
