#include "moves/alignment/realign_loops.h"

#include <string.h>

enum { HAIRPIN = -1, MULTILOOP = -2 };

void realign_loops_init(realign_loops *self, const target *posterior, pool *memory)
{
    const int items = posterior->max_columns + 2;
    float **prices[] = {&self->bulge_open, &self->bulge_extend, &self->bulge_match};
    int **numbers[] = {&self->fixed_cumulative, &self->moved_cumulative, &self->inner, &self->outer,
                       &self->patch_items,      &self->patch_starts,     &self->trial, &self->seen};
    for (int k = 0; k < COUNT_OF(prices); k++)
        *prices[k] = POOL_NEW(memory, float, items);
    for (int k = 0; k < COUNT_OF(numbers); k++)
        *numbers[k] = POOL_NEW(memory, int, items);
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

static int page_of(const realign_split *split, const markov_chain *chain, int item)
{
    return chain->state.structure.page[split->fixed_side.columns[item]];
}

static int next_on_page(const realign_split *split, const markov_chain *chain, int item)
{
    const int page = page_of(split, chain, item);
    do
        item++;
    while (split->mate[item] == 0 || page_of(split, chain, item) != page);
    return item;
}

static void link_loops(realign_loops *self, const realign_split *split, const markov_chain *chain)
{
    memset(self->outer, 0, sizeof *self->outer * ((size_t)split->fixed_side.count + 1));
    for (int i = 1; i <= split->fixed_side.count; i++) {
        if (split->mate[i] <= i)
            continue;
        const int next = next_on_page(split, chain, i);
        if (next == split->mate[i])
            self->inner[i] = HAIRPIN;
        else if (next_on_page(split, chain, split->mate[next]) != split->mate[i])
            self->inner[i] = MULTILOOP;
        else
            self->outer[self->inner[i] = next] = i;
    }
}

static int fixed_length_between(const realign_loops *self, int left, int right)
{
    return self->fixed_cumulative[right - 1] - self->fixed_cumulative[left];
}

/* The change in a stack's score when `added` LENGTH_UNITs are inserted into one of its sides. */
static float widening(const loop_scores *scores, int side, int other_side, int added)
{
    const float *row = scores->interior[size_of_length(other_side)];
    return row[size_of_length(side + added)] - row[size_of_length(side)];
}

/* Scores one strand of a stack as if the moved side added nothing to the other. */
static void price_strand(realign_loops *self, const loop_scores *scores, int first, int last,
                         int other_side, int share)
{
    const int side = fixed_length_between(self, first, last);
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
    const int fixed_share = measure_side(shares, &split->fixed_side, self->fixed_cumulative);
    const int moved_share = measure_side(shares, &split->moved_side, self->moved_cumulative);
    link_loops(self, split, chain);
    for (int i = 1; i <= split->fixed_side.count; i++) {
        const int inner = self->inner[i];
        if (split->mate[i] <= i || inner < 0)
            continue;
        const int left = fixed_length_between(self, i, inner);
        const int right = fixed_length_between(self, split->mate[inner], split->mate[i]);
        if (2 * (left + right) > fixed_share)
            continue;
        const loop_scores *scores = &chain->target->loops[page_of(split, chain, i)];
        price_strand(self, scores, i, inner, right, moved_share);
        price_strand(self, scores, split->mate[inner], split->mate[i], left, moved_share);
    }
}

static int size_on_path(const realign_loops *self, int left, int right)
{
    return size_of_length(fixed_length_between(self, left, right) +
                          self->moved_cumulative[cell_items_before(self->trial[right])] -
                          self->moved_cumulative[cell_used(self->trial[left])]);
}

/* Leaves out the helix lengths, which rarely change; the final decision has them. */
static double loop_on_path(const realign_loops *self, const realign_split *split,
                           const markov_chain *chain, int i)
{
    const loop_scores *scores = &chain->target->loops[page_of(split, chain, i)];
    const int inner = self->inner[i];
    const int inside = size_on_path(self, i, split->mate[i]);
    const closed_loop loop =
        inner < 0 ? (closed_loop){.kind = inner == HAIRPIN ? LOOP_HAIRPIN : LOOP_BRANCHING}
                  : loop_between(inner, size_on_path(self, i, inner),
                                 size_on_path(self, split->mate[inner], split->mate[i]));
    return loop_score(scores, loop, inside);
}

static double insertion_price(const realign_loops *self, int i)
{
    const int insertion = cell_items_before(self->trial[i + 1]) - cell_used(self->trial[i]);
    return insertion > 0 ? self->bulge_open[i] + (float)insertion * self->bulge_extend[i] : 0;
}

/* True score less approximate score, over all that the patch touches. `stamp` is new at every
 * call. */
static double patch_correction(realign_loops *self, const realign_split *split,
                               const markov_chain *chain, const int *path, int patch, int stamp)
{
    double sum = 0;
    for (int k = self->patch_starts[patch]; k < self->patch_starts[patch + 1]; k++) {
        const int i = self->patch_items[k];
        sum -= insertion_price(self, i) + (cell_matched(self->trial[i]) ? self->bulge_match[i] : 0);
        if (path[i - 1] == split->path[i - 1])
            sum -= insertion_price(self, i - 1);
        const int pair = min_int(i, split->mate[i]);
        const int loops[] = {pair, self->outer[pair]};
        for (int m = 0; m < 2; m++) {
            if (loops[m] == 0 || self->seen[loops[m]] == stamp)
                continue;
            self->seen[loops[m]] = stamp;
            sum += loop_on_path(self, split, chain, loops[m]);
        }
    }
    return sum;
}

/* Lists the whole stretch of differing items around one, and marks them seen. */
static int add_stretch(realign_loops *self, const realign_split *split, const int *path, int item,
                       int count)
{
    if (path[item] == split->path[item] || self->seen[item] != 0)
        return count;
    while (path[item - 1] != split->path[item - 1])
        item--;
    for (; path[item] != split->path[item]; item++) {
        self->seen[item] = -1;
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
        const double before = patch_correction(self, split, chain, path, patch, 2 * k + 1);
        set_patch(self, patch, path, self->trial);
        const double gain =
            chain->beta * (patch_correction(self, split, chain, path, patch, 2 * k + 2) - before);
        if (random_accept(chain->rng, gain))
            total += gain;
        else
            set_patch(self, patch, split->path, self->trial);
    }
    memcpy(path, self->trial, size);
    return total;
}
