#include "moves/rows/row_loops.h"

#include <string.h>

void row_loops_init(row_loops *self, const row_columns *columns, pool *memory)
{
    const int pairs = columns->target->max_columns / 2;
    *self = (row_loops){
        .columns = columns,
        .inner = POOL_NEW(memory, int, pairs),
        .outer = POOL_NEW(memory, int, pairs),
        .lengths = POOL_NEW(memory, int, columns->target->family->longest + 1),
        .touched = POOL_NEW(memory, int, pairs),
        .is_touched = POOL_NEW(memory, bool, pairs),
    };
}

void row_loops_read(row_loops *self, const structure *pairs, int *scratch)
{
    const row_columns *columns = self->columns;
    int *no_lengths = scratch; /* so that no loop is too large to be an interior one */
    memset(no_lengths, 0, sizeof *no_lengths * ((size_t)pairs->length + 1));
    for (int k = 0; k < columns->pair_count; k++)
        self->outer[k] = NO_PAIR;
    for (int k = 0; k < columns->pair_count; k++) {
        const closed_loop loop = loop_closed_by(pairs, no_lengths, columns->place[2 * k]);
        self->inner[k] = loop.kind == LOOP_HAIRPIN ? NO_PAIR : MANY_PAIRS;
        if (loop.kind == LOOP_INTERIOR)
            self->outer[self->inner[k] = columns->columns[loop.inner].handle / 2] = k;
    }
}

void row_loops_measure_row(row_loops *self)
{
    const target *posterior = self->columns->target;
    if (posterior->length_shares == NULL)
        return;
    const int row = self->columns->row;
    const int *shares = posterior->length_shares[row].by_position;
    for (int j = 0; j < posterior->family->sequences[row].length; j++)
        self->lengths[j + 1] = self->lengths[j] + shares[j];
}

static void touch(row_loops *self, int pair)
{
    if (pair >= 0 && !self->is_touched[pair])
        self->is_touched[self->touched[self->touched_count++] = pair] = true;
}

void row_loops_touch(row_loops *self, int from, int to)
{
    const row_columns *columns = self->columns;
    self->touched_count = 0;
    /* Sizes in columns depend on every cell of a loop, and the paper's prior on them is mild. */
    for (int i = from; i < to && columns->target->length_shares != NULL; i++) {
        const int handle = columns->items[i].column.handle;
        if (!handle_is_paired(columns, handle))
            continue;
        touch(self, self->outer[handle / 2]);
        /* A stack that breaks or forms changes the length of a helix that ends just inside. */
        for (int pair = handle / 2, depth = 0; pair >= 0 && depth < LONG_HELIX; depth++) {
            touch(self, pair);
            pair = self->inner[pair];
        }
    }
    for (int k = 0; k < self->touched_count; k++)
        self->is_touched[self->touched[k]] = false;
}

static inline int size_between_handles(const row_loops *self, int left_handle, int right_handle)
{
    const row_columns *columns = self->columns;
    const int left = columns->item_of[left_handle], right = columns->item_of[right_handle];
    return size_of_length(columns->items[right - 1].length - columns->items[left].length +
                          self->lengths[cell_items_before(columns->path[right])] -
                          self->lengths[cell_used(columns->path[left])]);
}

static closed_loop loop_of(const row_loops *self, int pair)
{
    const int inner = self->inner[pair];
    if (inner < 0)
        return (closed_loop){.kind = inner == NO_PAIR ? LOOP_HAIRPIN : LOOP_BRANCHING};
    return loop_between(inner, size_between_handles(self, 2 * pair, 2 * inner),
                        size_between_handles(self, 2 * inner + 1, 2 * pair + 1));
}

static int depth_in_helix(const row_loops *self, int pair)
{
    int depth = 0;
    while (depth < LONG_HELIX - 1 && (pair = self->outer[pair]) >= 0 &&
           loop_stacks(loop_of(self, pair)))
        depth++;
    return depth;
}

double row_loops_score(const row_loops *self)
{
    double sum = 0;
    for (int k = 0; k < self->touched_count; k++) {
        const int pair = self->touched[k];
        const loop_scores *scores = &self->columns->target->loops[self->columns->pages[pair]];
        const closed_loop loop = loop_of(self, pair);
        sum += loop_score(scores, loop, size_between_handles(self, 2 * pair, 2 * pair + 1));
        if (!loop_stacks(loop))
            sum += scores->short_helix[depth_in_helix(self, pair)];
    }
    return sum;
}
