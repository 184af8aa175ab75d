#include "moves/alignment/path_loops.h"

#include <string.h>

void path_loops_init(path_loops *self, const target *posterior, pool *memory)
{
    const int columns = posterior->max_columns;
    *self = (path_loops){
        .target = posterior,
        .pages = POOL_NEW(memory, uint8_t, columns / 2),
        .inner = POOL_NEW(memory, int, columns / 2),
        .outer = POOL_NEW(memory, int, columns / 2),
        .end_of = POOL_NEW(memory, int, columns),
        .item_of = POOL_NEW(memory, int, columns),
        .fixed_lengths = POOL_NEW(memory, int, columns + 1),
        .moved_lengths = POOL_NEW(memory, int, columns + 1),
        .touched = POOL_NEW(memory, int, columns / 2),
        .is_touched = POOL_NEW(memory, bool, columns / 2),
    };
}

void path_loops_read(path_loops *self, const structure *pairs, int *scratch)
{
    int *no_lengths = scratch; /* so that no loop is too large to be an interior one */
    memset(no_lengths, 0, sizeof *no_lengths * ((size_t)pairs->length + 1));
    memset(self->end_of, UNPAIRED, sizeof *self->end_of * (size_t)pairs->length);
    self->pair_count = structure_pair_count(pairs);
    for (int c = pairs->length - 1, k = self->pair_count; c >= 0; c--) {
        if (pairs->partner[c] < c)
            continue;
        self->end_of[c] = 2 * --k;
        self->end_of[pairs->partner[c]] = 2 * k + 1;
        self->pages[k] = pairs->page[c];
        self->outer[k] = NO_PAIR;
        const closed_loop loop = loop_closed_by(pairs, no_lengths, c);
        self->inner[k] = loop.kind == LOOP_HAIRPIN ? NO_PAIR : MANY_PAIRS;
        if (loop.kind == LOOP_INTERIOR)
            self->outer[self->inner[k] = self->end_of[loop.inner] / 2] = k;
    }
}

static void touch(path_loops *self, int pair)
{
    if (pair >= 0 && !self->is_touched[pair])
        self->is_touched[self->touched[self->touched_count++] = pair] = true;
}

void path_loops_touch(path_loops *self, int pair)
{
    /* Sizes in columns depend on every cell of a loop, and the paper's prior on them is mild. */
    if (self->target->length_shares == NULL)
        return;
    touch(self, self->outer[pair]);
    /* A stack that breaks or forms changes the length of a helix that ends just inside. */
    for (int depth = 0; pair >= 0 && depth < LONG_HELIX; depth++, pair = self->inner[pair])
        touch(self, pair);
}

void path_loops_reset(path_loops *self)
{
    while (self->touched_count > 0)
        self->is_touched[self->touched[--self->touched_count]] = false;
}

static inline int size_on_path(const path_loops *self, const int *path, int left, int right)
{
    return size_of_length(path_loops_fixed_length(self, left, right) +
                          self->moved_lengths[cell_items_before(path[self->item_of[right]])] -
                          self->moved_lengths[cell_used(path[self->item_of[left]])]);
}

static closed_loop loop_of(const path_loops *self, const int *path, int pair)
{
    const int inner = self->inner[pair];
    if (inner < 0)
        return (closed_loop){.kind = inner == NO_PAIR ? LOOP_HAIRPIN : LOOP_BRANCHING};
    return loop_between(inner, size_on_path(self, path, 2 * pair, 2 * inner),
                        size_on_path(self, path, 2 * inner + 1, 2 * pair + 1));
}

static int depth_in_helix(const path_loops *self, const int *path, int pair)
{
    int depth = 0;
    while (depth < LONG_HELIX - 1 && (pair = self->outer[pair]) >= 0 &&
           loop_stacks(loop_of(self, path, pair)))
        depth++;
    return depth;
}

double path_loops_score(const path_loops *self, const int *path)
{
    double sum = 0;
    for (int k = 0; k < self->touched_count; k++) {
        const int pair = self->touched[k];
        const loop_scores *scores = &self->target->loops[self->pages[pair]];
        const closed_loop loop = loop_of(self, path, pair);
        sum += loop_score(scores, loop, size_on_path(self, path, 2 * pair, 2 * pair + 1));
        if (!loop_stacks(loop))
            sum += scores->short_helix[depth_in_helix(self, path, pair)];
    }
    return sum;
}
