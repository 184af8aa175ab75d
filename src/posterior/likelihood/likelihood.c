#include "posterior/likelihood/likelihood.h"

#include "core/numbers.h"
#include "kernels/strip_sums.h"
#include "posterior/likelihood/pruning.h"

enum { MEMO_ENTRIES_PER_COLUMN = 8 };

/* A cached site log likelihood. A newer site with the same low bits of its key takes its place. */
typedef struct {
    uint64_t key;
    double value;
} memo_entry;

/* Sites that the memo lacks, waiting to be pruned together. */
typedef struct {
    site_kind kind;
    int count;
    column_pair sites[PRUNING_BATCH];
    uint64_t keys[PRUNING_BATCH];
    double *results[PRUNING_BATCH];
} site_queue;

struct likelihood {
    transitions tables;
    pruning pruner;
    partials *kept;
    tree phylogeny;
    uint64_t tree_key; /* new for each tree, which empties the memo */
    pruning_plan whole;
    tree_step *side_steps;

    const alignment *columns;
    const strip_sums *sums;
    uint32_t *row_factors;
    uint64_t *keys; /* of the columns */

    memo_entry *memo;
    uint64_t memo_mask;
    double *site_logs, *column_logs;

    pool memory;
};

static void allocate(likelihood *self, int leaves, int max_columns)
{
    pool *memory = &self->memory;
    size_t entries = 1;
    while (entries < MEMO_ENTRIES_PER_COLUMN * (size_t)max_columns)
        entries *= 2;
    self->memo_mask = entries - 1;
    self->memo = POOL_NEW(memory, memo_entry, entries);
    self->row_factors = POOL_NEW(memory, uint32_t, 2 * leaves);
    self->keys = POOL_NEW(memory, uint64_t, max_columns);
    self->site_logs = POOL_NEW(memory, double, max_columns);
    self->column_logs = POOL_NEW(memory, double, max_columns);
    pruning_init(&self->pruner, &self->tables, memory);
    /* Until it gets a tree with edges, this is the plan of a lone leaf. */
    self->whole = (pruning_plan){&self->phylogeny, POOL_NEW(memory, tree_step, 2 * leaves), 1,
                                 .far_leaf = -1};
    self->tree_key = 1; /* with 0, a column's key could be that of an empty entry */
    self->side_steps = POOL_NEW(memory, tree_step, 2 * leaves);
    if (!memory->failed)
        self->kept = partials_create(&self->tables, max_columns, memory);
}

bf_status likelihood_create(const substitution *process, const family *sequences, int max_columns,
                            likelihood **out, bf_error *err)
{
    *out = NULL;
    pool memory = {0};
    likelihood *self = POOL_NEW(&memory, likelihood, 1);
    if (self == NULL)
        return error_memory(err);
    self->memory = memory;
    transitions_init(&self->tables, process, sequences, &self->memory);
    allocate(self, sequences->count, max_columns);
    if (self->memory.failed || tree_init(&self->phylogeny, sequences->count, err) != BF_OK) {
        likelihood_free(self);
        return error_memory(err);
    }
    self->tree_key = mix_bits(1); /* a tree of one leaf never changes, and 0 marks a free entry */
    self->sums = strip_sums_for(cpu_best_level());
    for (int k = 0; k < 2 * sequences->count; k++)
        self->row_factors[k] = (uint32_t)mix_bits((uint64_t)k + 1);
    *out = self;
    return BF_OK;
}

void likelihood_free(likelihood *self)
{
    if (self == NULL)
        return;
    tree_free(&self->phylogeny);
    pool_free(&self->memory);
}

void likelihood_use_tree(likelihood *self, const tree *phylogeny)
{
    if (tree_identical(&self->phylogeny, phylogeny))
        return;
    tree_copy(&self->phylogeny, phylogeny);
    self->tree_key = mix_bits(self->tree_key + 1);
    /* The root is the first leaf's neighbour, where that leaf's table saves a matrix product. */
    const int edge = phylogeny->nodes[0].edge[0];
    self->whole.far_leaf = 0;
    self->whole.count =
        tree_walk(phylogeny, tree_across(phylogeny, edge, 0), edge, self->whole.steps);
}

void likelihood_use_alignment(likelihood *self, const alignment *columns)
{
    self->columns = columns;
    self->sums->column_keys(columns, self->row_factors, self->keys);
}

static void prune_queue(likelihood *self, site_queue *queue)
{
    if (queue->count == 0)
        return;
    const site_kind kind = queue->kind;
    const double *root =
        pruning_run(&self->pruner, &self->whole, self->columns, kind, queue->sites, queue->count);
    double logs[PRUNING_BATCH];
    self->tables.sets[kind].kernels->log_sums(root, self->tables.process->sites[kind].equilibrium,
                                              self->pruner.exponents, queue->count, logs);
    for (int k = 0; k < queue->count; k++) {
        *queue->results[k] = logs[k];
        self->memo[queue->keys[k] & self->memo_mask] = (memo_entry){queue->keys[k], logs[k]};
    }
    queue->count = 0;
}

static void start_queue(site_queue *queue, site_kind kind)
{
    queue->kind = kind;
    queue->count = 0;
}

/* Sets *result now, or when the queue is pruned. A column ignores `right`. */
static inline void ask(likelihood *self, site_queue *queue, int left, int right, double *result)
{
    uint64_t key = mix_bits(self->keys[left] + self->tree_key);
    if (queue->kind == SITE_PAIR)
        key = mix_bits(key + self->keys[right]);
    const memo_entry *entry = &self->memo[key & self->memo_mask];
    if (entry->key == key) {
        *result = entry->value;
        return;
    }
    queue->sites[queue->count] = (column_pair){left, right};
    queue->keys[queue->count] = key;
    queue->results[queue->count++] = result;
    if (queue->count == PRUNING_BATCH)
        prune_queue(self, queue);
}

double likelihood_total(likelihood *self, const structure *pairs)
{
    site_queue unpaired, paired;
    start_queue(&unpaired, SITE_COLUMN);
    start_queue(&paired, SITE_PAIR);
    int count = 0;
    for (int c = 0; c < self->columns->columns; c++) {
        if (pairs->partner[c] == UNPAIRED)
            ask(self, &unpaired, c, c, &self->site_logs[count++]);
        else if (pairs->partner[c] > c)
            ask(self, &paired, c, pairs->partner[c], &self->site_logs[count++]);
    }
    prune_queue(self, &unpaired);
    prune_queue(self, &paired);
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += self->site_logs[k];
    return sum;
}

const double *likelihood_columns(likelihood *self)
{
    site_queue queue;
    start_queue(&queue, SITE_COLUMN);
    for (int c = 0; c < self->columns->columns; c++)
        ask(self, &queue, c, c, &self->column_logs[c]);
    prune_queue(self, &queue);
    return self->column_logs;
}

void likelihood_pairs(likelihood *self, const column_pair *pairs, int count, double *out)
{
    site_queue queue;
    start_queue(&queue, SITE_PAIR);
    for (int k = 0; k < count; k++)
        ask(self, &queue, pairs[k].left, pairs[k].right, &out[k]);
    prune_queue(self, &queue);
}

partials *likelihood_partials(likelihood *self, const structure *pairs, const tree *phylogeny)
{
    uint64_t key = 1;
    for (int c = 0; c < self->columns->columns; c++)
        key += mix_bits(self->keys[c] + mix_bits((uint64_t)c << 32 | (uint32_t)pairs->partner[c]));
    partials_use_sites(self->kept, self->columns, pairs, key);
    partials_use_tree(self->kept, phylogeny);
    return self->kept;
}

partials *likelihood_lend_partials(likelihood *self)
{
    return self->kept;
}

void likelihood_messages(likelihood *self, edge_side side, site_kind kind, const column_pair *sites,
                         int count, float *out, double *logs)
{
    const prune_kernels *kernels = self->tables.sets[kind].kernels;
    const site_process *process = &self->tables.process->sites[kind];
    const double *weights = side.weighted ? PRUNE_ONES : process->equilibrium;
    const int nodes = tree_walk(&self->phylogeny, side.node, side.edge, self->side_steps);
    const pruning_plan plan = {&self->phylogeny, self->side_steps, min_int(nodes, side.max_nodes),
                               side.weighted ? process->equilibrium : NULL, -1};
    for (int at = 0; at < count; at += PRUNING_BATCH) {
        const int batch = min_int(count - at, PRUNING_BATCH);
        const double *root =
            pruning_run(&self->pruner, &plan, self->columns, kind, sites + at, batch);
        kernels->normalize(root, weights, batch, out + (size_t)at * (size_t)process->width);
        if (logs != NULL)
            kernels->log_sums(root, weights, self->pruner.exponents, batch, logs + at);
    }
}
