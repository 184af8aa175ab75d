#include "posterior/likelihood/likelihood.h"

#include <string.h>

#include "core/numbers.h"
#include "kernels/column_keys.h"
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
    union {
        int columns[PRUNING_BATCH];
        column_pair pairs[PRUNING_BATCH];
    } sites;
    uint64_t keys[PRUNING_BATCH];
    double *results[PRUNING_BATCH];
} site_queue;

struct likelihood {
    transitions tables;
    pruning pruner;
    partials *kept;
    float equilibrium[SITE_KINDS][PRUNE_MAX_WIDTH];

    tree phylogeny;
    uint64_t tree_key; /* new for each tree, which empties the memo */
    pruning_plan whole, side;

    const alignment *columns;
    cpu_level level;
    uint32_t *row_factors;
    uint64_t *keys; /* of the columns */

    memo_entry *memo;
    uint64_t memo_mask;
    double *site_logs, *column_logs;

    /* The columns of a batch of pair messages; the arrays by column allow [GAP]. */
    int *listed;
    bool *is_listed;
    float *side_logs;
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
    self->listed = POOL_NEW(memory, int, max_columns + 2);
    self->is_listed = POOL_NEW(memory, bool, max_columns + 1);
    self->side_logs = POOL_NEW(memory, float, max_columns + 1);
    pruning_init(&self->pruner, &self->tables, memory);
    pruning_plan_init(&self->whole, leaves, memory);
    pruning_plan_init(&self->side, leaves, memory);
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
    self->level = cpu_best_level();
    for (int k = 0; k < 2 * sequences->count; k++)
        self->row_factors[k] = (uint32_t)mix_bits((uint64_t)k + 1);
    for (site_kind kind = 0; kind < SITE_KINDS; kind++)
        for (int k = 0; k < PRUNE_MAX_WIDTH; k++)
            self->equilibrium[kind][k] = (float)process->sites[kind].equilibrium[k];
    self->is_listed++;
    self->is_listed[GAP] = true;
    self->side_logs++;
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
    self->whole.count = 0;
}

void likelihood_use_alignment(likelihood *self, const alignment *columns)
{
    self->columns = columns;
    column_keys(self->level, columns, self->row_factors, self->keys);
}

void likelihood_use_copy(likelihood *self, const alignment *copy)
{
    self->columns = copy;
}

static const pruning_plan *whole_plan(likelihood *self)
{
    if (self->whole.count == 0)
        pruning_plan_tree(&self->pruner, &self->phylogeny, &self->whole);
    return &self->whole;
}

static void prune_queue(likelihood *self, site_queue *queue)
{
    if (queue->count == 0)
        return;
    const site_kind kind = queue->kind;
    const void *root = pruning_run(&self->pruner, whole_plan(self), self->columns, IN_DOUBLE, kind,
                                   &queue->sites, queue->count, NULL);
    double logs[PRUNING_BATCH];
    self->tables.sets[IN_DOUBLE][kind].kernels->log_sums(
        root, self->tables.process->sites[kind].equilibrium, self->pruner.exponents, queue->count,
        logs);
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
static inline void ask(likelihood *self, site_queue *queue, site_kind kind, int left, int right,
                       double *result)
{
    uint64_t key = mix_bits(self->keys[left] + self->tree_key);
    if (kind == SITE_PAIR)
        key = mix_bits(key + self->keys[right]);
    const memo_entry *entry = &self->memo[key & self->memo_mask];
    if (entry->key == key) {
        *result = entry->value;
        return;
    }
    if (kind == SITE_PAIR)
        queue->sites.pairs[queue->count] = (column_pair){left, right};
    else
        queue->sites.columns[queue->count] = left;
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
            ask(self, &unpaired, SITE_COLUMN, c, c, &self->site_logs[count++]);
        else if (pairs->partner[c] > c)
            ask(self, &paired, SITE_PAIR, c, pairs->partner[c], &self->site_logs[count++]);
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
        ask(self, &queue, SITE_COLUMN, c, c, &self->column_logs[c]);
    prune_queue(self, &queue);
    return self->column_logs;
}

void likelihood_pairs(likelihood *self, const column_pair *pairs, int count, double *out)
{
    site_queue queue;
    start_queue(&queue, SITE_PAIR);
    for (int k = 0; k < count; k++)
        ask(self, &queue, SITE_PAIR, pairs[k].left, pairs[k].right, &out[k]);
    prune_queue(self, &queue);
}

void likelihood_rough_pairs(likelihood *self, const column_pair *pairs, int count, float *out)
{
    for (int at = 0; at < count; at += PRUNING_BATCH) {
        const int batch = min_int(count - at, PRUNING_BATCH);
        float logs[PRUNING_BATCH];
        const void *root = pruning_run(&self->pruner, whole_plan(self), self->columns, IN_FLOAT,
                                       SITE_PAIR, pairs + at, batch, NULL);
        self->tables.sets[IN_FLOAT][SITE_PAIR].kernels->log_sums(
            root, self->equilibrium[SITE_PAIR], self->pruner.exponents, batch, logs);
        memcpy(out + at, logs, sizeof *out * (size_t)batch);
    }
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

int likelihood_column_width(const likelihood *self)
{
    return self->tables.process->sites[SITE_COLUMN].width;
}

static void plan_side(likelihood *self, edge_side side)
{
    pruning_plan_side(&self->pruner, &self->phylogeny, (tree_step){side.node, side.edge},
                      side.weighted, side.max_leaves, &self->side);
}

/* Messages of the planned side for one batch, and the logs of their scales. Either may be null. */
static void prune_side(likelihood *self, bool weighted, site_kind kind, const void *sites,
                       int count, float *messages, float *logs)
{
    const prune_kernels *kernels = self->tables.sets[IN_FLOAT][kind].kernels;
    const void *root = pruning_run(&self->pruner, &self->side, self->columns, IN_FLOAT, kind, sites,
                                   count, weighted ? self->equilibrium[kind] : NULL);
    const void *weights = weighted ? self->pruner.ones[IN_FLOAT] : self->equilibrium[kind];
    if (messages != NULL)
        kernels->normalize(root, weights, count, messages);
    if (logs != NULL)
        kernels->log_sums(root, weights, self->pruner.exponents, count, logs);
}

void likelihood_column_messages(likelihood *self, edge_side side, const int *columns, int count,
                                float *out)
{
    const size_t width = (size_t)likelihood_column_width(self);
    plan_side(self, side);
    for (int at = 0; at < count; at += PRUNING_BATCH)
        prune_side(self, side.weighted, SITE_COLUMN, columns + at,
                   min_int(count - at, PRUNING_BATCH), out + (size_t)at * width, NULL);
}

/* Fills side_logs for the columns of these pairs, pruning each column once. */
static void prune_side_columns(likelihood *self, bool weighted, const column_pair *pairs, int count)
{
    int listed = 0;
    for (int k = 0; k < count; k++) {
        const int ends[] = {pairs[k].left, pairs[k].right};
        for (int e = 0; e < 2; e++) {
            self->listed[listed] = ends[e];
            listed += !self->is_listed[ends[e]];
            self->is_listed[ends[e]] = true;
        }
    }
    for (int at = 0; at < listed; at += PRUNING_BATCH) {
        const int *columns = self->listed + at, batch = min_int(listed - at, PRUNING_BATCH);
        float logs[PRUNING_BATCH];
        prune_side(self, weighted, SITE_COLUMN, columns, batch, NULL, logs);
        for (int k = 0; k < batch; k++) {
            self->side_logs[columns[k]] = logs[k];
            self->is_listed[columns[k]] = false;
        }
    }
}

void likelihood_pair_messages(likelihood *self, edge_side side, const column_pair *pairs, int count,
                              float *out, float *log_odds)
{
    plan_side(self, side);
    if (log_odds != NULL)
        prune_side_columns(self, side.weighted, pairs, count);
    for (int at = 0; at < count; at += PRUNING_BATCH) {
        const int batch = min_int(count - at, PRUNING_BATCH);
        float logs[PRUNING_BATCH];
        prune_side(self, side.weighted, SITE_PAIR, pairs + at, batch,
                   out + (size_t)at * PAIR_STATES, log_odds != NULL ? logs : NULL);
        for (int k = 0; k < batch && log_odds != NULL; k++)
            log_odds[at + k] = logs[k] - self->side_logs[pairs[at + k].left] -
                               self->side_logs[pairs[at + k].right];
    }
}
