#include "mcmc/crossover.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"

/* One state, cut into blocks. */
typedef struct {
    int *start;    /* by block, and the end after the last */
    int *block;    /* by column */
    int *residues; /* by column */
    uint64_t *key; /* by column: a sum over the rows that have a residue */
    int *moved_to; /* by column: its place in the state that is being put together */
} cut_state;

struct crossover {
    cut_state sides[2];
    int count;    /* of blocks */
    int *cluster; /* by block: a forest, whose roots are the first blocks of the clusters */
    int *size;    /* by root: its columns in both states, or 0 if they agree there */
    bool has_pages;
};

crossover *crossover_create(const target *posterior, pool *memory)
{
    crossover *self = POOL_NEW(memory, crossover, 1);
    if (self == NULL)
        return NULL;
    const int room = posterior->max_columns + 1;
    for (int k = 0; k < 2; k++)
        self->sides[k] = (cut_state){POOL_NEW(memory, int, room), POOL_NEW(memory, int, room),
                                     POOL_NEW(memory, int, room), POOL_NEW(memory, uint64_t, room),
                                     POOL_NEW(memory, int, room)};
    self->cluster = POOL_NEW(memory, int, room);
    self->size = POOL_NEW(memory, int, room);
    self->has_pages = posterior->has_pages;
    return self;
}

static void read_columns(cut_state *side, const alignment *columns)
{
    const size_t width = (size_t)columns->columns;
    memset(side->residues, 0, sizeof *side->residues * width);
    memset(side->key, 0, sizeof *side->key * width);
    for (int r = 0; r < columns->rows; r++) {
        const int16_t *row = alignment_row(columns, r);
        const uint64_t key = mix_bits((uint64_t)r + 1);
        for (size_t c = 0; c < width; c++) {
            side->residues[c] += row[c] != GAP;
            side->key[c] += row[c] != GAP ? key : 0;
        }
    }
}

/* The alignment that has used fewer residues advances, until both have used the same ones. */
static void find_blocks(crossover *self, int first_width)
{
    cut_state *sides = self->sides;
    int next[2] = {0, 0}, used[2] = {0, 0};
    uint64_t keys[2] = {0, 0};
    for (self->count = 0; next[0] < first_width; self->count++) {
        do {
            const int k = used[1] < used[0], c = next[k]++;
            sides[k].block[c] = self->count;
            used[k] += sides[k].residues[c];
            keys[k] += sides[k].key[c];
        } while (used[0] != used[1] || keys[0] != keys[1]);
        for (int k = 0; k < 2; k++)
            sides[k].start[self->count + 1] = next[k];
    }
}

static int block_width(const crossover *self, int side, int block)
{
    return self->sides[side].start[block + 1] - self->sides[side].start[block];
}

static bool is_one_column(const crossover *self, int block)
{
    return block_width(self, 0, block) + block_width(self, 1, block) == 2;
}

/* A column that both states have still differs if its pair does. */
static bool differs(const crossover *self, const state *const at[2], int block)
{
    if (!is_one_column(self, block))
        return true;
    int mates[2], pages[2];
    for (int k = 0; k < 2; k++) {
        const int column = self->sides[k].start[block], partner = at[k]->structure.partner[column];
        mates[k] = partner == UNPAIRED ? UNPAIRED : self->sides[k].block[partner];
        pages[k] = self->has_pages ? at[k]->structure.page[column] : 0;
    }
    return mates[0] != mates[1] || pages[0] != pages[1] ||
           (mates[0] != UNPAIRED && !is_one_column(self, mates[0]));
}

static int root_of(int *forest, int node)
{
    for (; forest[node] != node; node = forest[node])
        forest[node] = forest[forest[node]];
    return node;
}

static void unite(int *forest, int a, int b)
{
    const int first = root_of(forest, a), second = root_of(forest, b);
    forest[max_int(first, second)] = min_int(first, second);
}

static void find_clusters(crossover *self, const state *const at[2])
{
    for (int b = 0; b < self->count; b++) {
        self->size[b] =
            differs(self, at, b) ? block_width(self, 0, b) + block_width(self, 1, b) : 0;
        self->cluster[b] = b > 0 && self->size[b] > 0 && self->size[b - 1] > 0 ? b - 1 : b;
    }
    for (int k = 0; k < 2; k++) {
        const int *block = self->sides[k].block, *partner = at[k]->structure.partner;
        for (int c = 0; c < at[k]->structure.length; c++)
            if (partner[c] > c)
                unite(self->cluster, block[c], block[partner[c]]);
    }
    for (int b = 0; b < self->count; b++) {
        const int root = self->cluster[b] = root_of(self->cluster, b);
        if (root != b) {
            self->size[root] += self->size[b];
            self->size[b] = 0;
        }
    }
}

/* Writes `own` state with the other's version of one cluster. False if that is too wide. */
static bool put_together(crossover *self, const state *const at[2], int own, int root, state *out)
{
    int width = 0;
    for (int b = 0; b < self->count; b++)
        width += block_width(self, own ^ (self->cluster[b] == root), b);
    if (width > out->alignment.capacity)
        return false;
    out->alignment.columns = width;
    structure_clear(&out->structure, width);
    for (int b = 0, to = 0; b < self->count;) {
        const int k = own ^ (self->cluster[b] == root), first = self->sides[k].start[b];
        while (b < self->count && (own ^ (self->cluster[b] == root)) == k)
            b++;
        const int end = self->sides[k].start[b];
        for (int r = 0; r < out->alignment.rows; r++)
            memcpy(alignment_row(&out->alignment, r) + to,
                   alignment_row(&at[k]->alignment, r) + first,
                   sizeof(int16_t) * (size_t)(end - first));
        const structure *pairs = &at[k]->structure;
        int *moved_to = self->sides[k].moved_to;
        for (int c = first; c < end; c++, to++) {
            moved_to[c] = to;
            if (pairs->partner[c] != UNPAIRED && pairs->partner[c] < c)
                structure_pair(&out->structure, moved_to[pairs->partner[c]], to, pairs->page[c]);
        }
    }
    return true;
}

static void cut(crossover *self, const state *const at[2])
{
    for (int k = 0; k < 2; k++)
        read_columns(&self->sides[k], &at[k]->alignment);
    find_blocks(self, at[0]->alignment.columns);
}

/* Returns the log of the acceptance ratio, with both chains' proposals weighed if it is finite. */
static double weigh_trade(crossover *self, markov_chain *const chains[2], int root)
{
    const state *const at[2] = {&chains[0]->state, &chains[1]->state};
    for (int k = 0; k < 2; k++) {
        state *out = &chains[k]->proposal;
        if (!put_together(self, at, k, root, out) ||
            !target_fits_pages(chains[k]->target, &out->structure, chains[k]->scratch))
            return -INFINITY;
    }
    const double first = chain_weigh(chains[0], PART_ALIGNMENT, NULL);
    return first + chain_weigh(chains[1], PART_ALIGNMENT, NULL);
}

crossover_outcome crossover_sweep(crossover *self, markov_chain *const chains[2], gsl_rng *rng)
{
    const state *const at[2] = {&chains[0]->state, &chains[1]->state};
    cut(self, at);
    find_clusters(self, at);
    crossover_outcome outcome = {0};
    int columns = 0;
    for (int root = 0; root < self->count && chain_goes_on(chains[0]); root++) {
        if (self->size[root] == 0)
            continue;
        const double log_ratio = weigh_trade(self, chains, root);
        const bool accepted = random_accept(rng, log_ratio);
        for (int k = 0; k < 2; k++)
            chain_conclude(chains[k], PART_ALIGNMENT, NULL, accepted);
        if (accepted)
            cut(self, at);
        outcome.offered++;
        outcome.traded += accepted;
        outcome.flow += self->size[root] * exp(min_real(log_ratio, 0));
        columns += self->size[root];
    }
    outcome.flow = columns > 0 ? outcome.flow / columns : 1;
    return outcome;
}
