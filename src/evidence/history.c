#include "evidence/history.h"

#include <limits.h>

/* The bases that 64 columns may have at a node; bit k is of column k. */
typedef struct {
    uint64_t may_be[BASES];
} base_sets;

typedef struct {
    int rows, words, root;
    int *parent, (*children)[2];
    int *order, listed;       /* the nodes of the tree so far, each before its children */
    base_sets *below, *above; /* by node and word: of its subtree, and of the rest of the tree */
} growing_tree;

/* Fitch's rule: the bases that the two share, or else those of either. */
static base_sets join(base_sets a, base_sets b)
{
    uint64_t shared = 0;
    for (int x = 0; x < BASES; x++)
        shared |= a.may_be[x] & b.may_be[x];
    for (int x = 0; x < BASES; x++)
        a.may_be[x] = (a.may_be[x] & b.may_be[x]) | (~shared & (a.may_be[x] | b.may_be[x]));
    return a;
}

static base_sets *sets_of(const growing_tree *self, base_sets *all, int node)
{
    return all + (size_t)node * (size_t)self->words;
}

static void join_all(const growing_tree *self, const base_sets *a, const base_sets *b,
                     base_sets *out)
{
    for (int w = 0; w < self->words; w++)
        out[w] = join(a[w], b[w]);
}

static void list_nodes(growing_tree *self)
{
    self->order[0] = self->root;
    self->listed = 1;
    for (int k = 0; k < self->listed; k++)
        for (int side = 0; side < 2 && self->order[k] >= self->rows; side++)
            self->order[self->listed++] = self->children[self->order[k]][side];
}

/* The node above which a row adds the fewest changes. */
static int best_place(const growing_tree *self, int row)
{
    const base_sets *own = sets_of(self, self->below, row);
    int best = self->root, fewest = INT_MAX;
    for (int k = 1; k < self->listed; k++) {
        const int node = self->order[k], parent = self->parent[node];
        const int sibling = self->children[parent][self->children[parent][0] == node];
        const base_sets *beside = sets_of(self, self->below, sibling);
        base_sets *above = sets_of(self, self->above, node);
        join_all(self, parent == self->root ? beside : sets_of(self, self->above, parent), beside,
                 above);
        int added = 0;
        for (int w = 0; w < self->words && added < fewest; w++) {
            const base_sets edge = join(above[w], sets_of(self, self->below, node)[w]);
            uint64_t fits = 0;
            for (int x = 0; x < BASES; x++)
                fits |= edge.may_be[x] & own[w].may_be[x];
            added += __builtin_popcountll(~fits);
        }
        if (added < fewest) {
            fewest = added;
            best = node;
        }
    }
    return best;
}

static void add_row(growing_tree *self, int row)
{
    const int place = best_place(self, row), fork = self->rows + row - 1;
    const int parent = self->parent[place];
    if (place == self->root)
        self->root = fork;
    else
        self->children[parent][self->children[parent][1] == place] = fork;
    self->parent[fork] = fork == self->root ? fork : parent;
    self->parent[place] = self->parent[row] = fork;
    self->children[fork][0] = place;
    self->children[fork][1] = row;
    for (int node = fork, last = row; last != self->root; last = node, node = self->parent[node])
        join_all(self, sets_of(self, self->below, self->children[node][0]),
                 sets_of(self, self->below, self->children[node][1]),
                 sets_of(self, self->below, node));
    list_nodes(self);
}

/* A cell without a base may be any, and so may the columns that fill up the last word. */
static void read_rows(const growing_tree *self, const cell_table *table)
{
    for (int c = 0; c < 64 * self->words; c++) {
        for (int row = 0; row < table->rows; row++) {
            const int cell =
                c < table->columns ? table->cells[(size_t)c * (size_t)table->rows + row] : MISSING;
            for (int x = 0; x < BASES; x++)
                sets_of(self, self->below, row)[c / 64].may_be[x] |=
                    (uint64_t)(cell == x || cell >= BASES) << c % 64;
        }
    }
}

static bool may_be(const growing_tree *self, int node, int column, int base)
{
    return base < BASES &&
           (sets_of(self, self->below, node)[column / 64].may_be[base] >> column % 64 & 1);
}

/* A node has a base whenever a child has, since a change needs one to start from. */
static int base_of_fork(const growing_tree *self, int node, int column, const uint8_t *bases)
{
    const int first = bases[self->children[node][0]], second = bases[self->children[node][1]];
    return second == BASES || may_be(self, node, column, first) ? first : second;
}

/* Where parsimony leaves a choice, a node follows its first child. All columns choose alike, so
 * changes that happened together stay on one edge. */
static column_history trace_column(const growing_tree *self, const cell_table *table, int column,
                                   pool *memory)
{
    uint8_t *bases = POOL_NEW(memory, uint8_t, self->listed);
    column_history out = {bases, NULL, 0};
    for (int k = self->listed - 1; k >= 0 && bases != NULL; k--) {
        const int node = self->order[k];
        const int base = node < self->rows
                             ? table->cells[(size_t)column * (size_t)table->rows + node]
                             : base_of_fork(self, node, column, bases);
        bases[node] = (uint8_t)(base < BASES ? base : BASES);
    }
    for (int k = 1; k < self->listed && bases != NULL; k++) {
        const int node = self->order[k], inherited = bases[self->parent[node]];
        if (bases[node] < BASES && may_be(self, node, column, inherited))
            bases[node] = (uint8_t)inherited;
        out.change_count += bases[node] < BASES && bases[node] != inherited;
    }
    out.changes = POOL_NEW(memory, base_change, out.change_count);
    for (int node = 0, count = 0; count < out.change_count && !memory->failed; node++)
        if (bases[node] < BASES && bases[node] != bases[self->parent[node]])
            out.changes[count++] = (base_change){node, bases[self->parent[node]], bases[node]};
    return out;
}

history history_infer(const cell_table *table, pool *memory)
{
    const int nodes = 2 * table->rows - 1, words = (table->columns + 63) / 64;
    const history out = {nodes, POOL_NEW(memory, int, nodes),
                         POOL_NEW(memory, column_history, table->columns)};
    pool scratch = {0};
    growing_tree self = {.rows = table->rows,
                         .words = words,
                         .parent = out.parent,
                         .children = pool_alloc(&scratch, (size_t)nodes, sizeof(int[2])),
                         .order = POOL_NEW(&scratch, int, nodes),
                         .listed = 1,
                         .below = POOL_NEW(&scratch, base_sets, (size_t)nodes * (size_t)words),
                         .above = POOL_NEW(&scratch, base_sets, (size_t)nodes * (size_t)words)};
    memory->failed |= scratch.failed;
    if (!memory->failed)
        read_rows(&self, table);
    for (int row = 1; row < table->rows && !memory->failed; row++)
        add_row(&self, row);
    for (int c = 0; c < table->columns && !memory->failed; c++)
        out.columns[c] = trace_column(&self, table, c, memory);
    pool_free(&scratch);
    return out;
}
