#include "moves/alignment/realign_loops.h"

#include <string.h>

void realign_loops_init(realign_loops *self, const target *posterior, pool *memory)
{
    const int items = posterior->max_columns + 2;
    *self = (realign_loops){
        .bulge_open = POOL_NEW(memory, float, items),
        .bulge_extend = POOL_NEW(memory, float, items),
        .bulge_match = POOL_NEW(memory, float, items),
        .patch_items = POOL_NEW(memory, int, items),
        .patch_starts = POOL_NEW(memory, int, items),
        .trial = POOL_NEW(memory, int, items),
        .seen = POOL_NEW(memory, bool, items),
    };
    path_loops_init(&self->exact, posterior, memory);
}

/* Returns the length, in LENGTH_UNITs, that a gap-free item of the side adds to a loop. */
static int measure_side(const residue_shares *shares, const split_side *side,
                        int *cumulative_length)
{
    const int *lengths = side->counts.of[COUNT_LENGTH];
    for (int k = 1; k <= side->count; k++)
        cumulative_length[k] =
            cumulative_length[k - 1] + (shares == NULL ? LENGTH_UNIT : lengths[k]);
    int whole = shares == NULL ? LENGTH_UNIT : 0;
    for (int r = 0; shares != NULL && r < side->members.row_count; r++)
        whole += shares[side->members.rows[r]].usual;
    return whole;
}

/* The change in a stack's score when `added` LENGTH_UNITs are inserted into one of its sides. */
static float widening(const loop_scores *scores, int side, int other_side, int added)
{
    const float *row = scores->interior[size_of_length(other_side)];
    return row[size_of_length(side + added)] - row[size_of_length(side)];
}

/* Scores one strand of a stack as if the moved side added nothing to the other. */
static void price_strand(realign_loops *self, const loop_scores *scores, int left, int right,
                         int other_side, int share)
{
    const int first = self->exact.item_of[left], last = self->exact.item_of[right];
    const int side = path_loops_fixed_length(&self->exact, left, right);
    const float one = widening(scores, side, other_side, share);
    const float further = (widening(scores, side, other_side, 3 * share) - one) / 2;
    for (int i = first; i < last; i++) {
        self->bulge_open[i] += one - further;
        self->bulge_extend[i] += further;
        if (i > first)
            self->bulge_match[i] += last - first == 2 ? one : (one + further) / 2;
    }
}

void realign_loops_prepare(realign_loops *self, const realign_split *split, markov_chain *chain)
{
    const residue_shares *shares = chain->target->length_shares;
    const size_t size = sizeof(float) * ((size_t)split->fixed_side.count + 2);
    memset(self->bulge_open, 0, size);
    memset(self->bulge_extend, 0, size);
    memset(self->bulge_match, 0, size);
    path_loops *exact = &self->exact;
    const int fixed_share = measure_side(shares, &split->fixed_side, exact->fixed_lengths);
    const int moved_share = measure_side(shares, &split->moved_side, exact->moved_lengths);
    path_loops_read(exact, &chain->state.structure, chain->scratch);
    for (int c = 0; c < chain->state.structure.length; c++)
        if (exact->end_of[c] != UNPAIRED)
            exact->item_of[exact->end_of[c]] = split->fixed_item[c];
    for (int k = 0; k < exact->pair_count; k++) {
        const int inner = exact->inner[k];
        if (inner < 0)
            continue;
        const int left = path_loops_fixed_length(exact, 2 * k, 2 * inner);
        const int right = path_loops_fixed_length(exact, 2 * inner + 1, 2 * k + 1);
        if (2 * (left + right) > fixed_share)
            continue;
        const loop_scores *scores = &chain->target->loops[exact->pages[k]];
        price_strand(self, scores, 2 * k, 2 * inner, right, moved_share);
        price_strand(self, scores, 2 * inner + 1, 2 * k + 1, left, moved_share);
    }
}

static double insertion_price(const realign_loops *self, int i)
{
    const int insertion = cell_items_before(self->trial[i + 1]) - cell_used(self->trial[i]);
    return insertion > 0 ? self->bulge_open[i] + (float)insertion * self->bulge_extend[i] : 0;
}

/* True score less approximate score, over all that the patch touches. */
static double patch_correction(realign_loops *self, const realign_split *split, const int *path,
                               int patch)
{
    double sum = 0;
    path_loops_reset(&self->exact);
    for (int k = self->patch_starts[patch]; k < self->patch_starts[patch + 1]; k++) {
        const int i = self->patch_items[k];
        sum -= insertion_price(self, i) + (cell_matched(self->trial[i]) ? self->bulge_match[i] : 0);
        if (path[i - 1] == split->path[i - 1])
            sum -= insertion_price(self, i - 1);
        if (split->mate[i] != 0)
            path_loops_touch(&self->exact, self->exact.end_of[split->fixed_side.columns[i]] / 2);
    }
    return sum + path_loops_score(&self->exact, self->trial);
}

/* Lists the whole stretch of differing items around one, and marks them seen. */
static int add_stretch(realign_loops *self, const realign_split *split, const int *path, int item,
                       int count)
{
    if (path[item] == split->path[item] || self->seen[item])
        return count;
    while (path[item - 1] != split->path[item - 1])
        item--;
    for (; path[item] != split->path[item]; item++) {
        self->seen[item] = true;
        self->patch_items[count++] = item;
    }
    return count;
}

static int find_patches(realign_loops *self, const realign_split *split, const int *path)
{
    memset(self->seen, 0, sizeof *self->seen * ((size_t)split->fixed_side.count + 2));
    int patches = 0;
    for (int i = 1, count = 0; i <= split->fixed_side.count; i++) {
        const int first = count;
        count = add_stretch(self, split, path, i, count);
        for (int k = first; k < count; k++)
            count = add_stretch(self, split, path, split->mate[self->patch_items[k]], count);
        if (count > first)
            self->patch_starts[++patches] = count;
    }
    return patches;
}

static void set_patch(const realign_loops *self, int patch, const int *from, int *to)
{
    for (int k = self->patch_starts[patch]; k < self->patch_starts[patch + 1]; k++)
        to[self->patch_items[k]] = from[self->patch_items[k]];
}

double realign_loops_prefilter(realign_loops *self, const realign_split *split, markov_chain *chain,
                               int *path)
{
    /* Sizes in columns depend on every cell of a loop, and the paper's prior on them is mild. */
    if (chain->target->length_shares == NULL)
        return 0;
    const size_t size = sizeof *path * ((size_t)split->fixed_side.count + 2);
    const int patches = find_patches(self, split, path);
    memcpy(self->trial, split->path, size);
    /* Either order, with equal chances, makes the series of steps reversible. */
    const bool backward = random_unit(chain->rng) < 0.5;
    double total = 0;
    for (int k = 0; k < patches; k++) {
        const int patch = backward ? patches - 1 - k : k;
        const double before = patch_correction(self, split, path, patch);
        set_patch(self, patch, path, self->trial);
        const double gain = chain->beta * (patch_correction(self, split, path, patch) - before);
        if (random_accept(chain->rng, gain))
            total += gain;
        else
            set_patch(self, patch, split->path, self->trial);
    }
    memcpy(path, self->trial, size);
    return total;
}
