/* Indels are simulated first, and give the alignment. Letters then evolve in every column over the
 * whole tree and are hidden at the gaps, which makes a gap exactly missing data. */
#include "simulate/simulation.h"

#include <gsl/gsl_randist.h>
#include <string.h>

#include "core/alphabet.h"
#include "core/numbers.h"

enum { MAX_SITES = 100000, NO_SITE = -1 };
static const double mean_indel_length = 2;
static const double helix_indel_share = 0.1; /* of the rate elsewhere */

/* Every site that has ever been, numbered as it arose; the ancestor's come first. */
typedef struct {
    const simulation *plan;
    gsl_rng *rng;
    tree_step *steps; /* parents before children */
    int site_count;
    int *next_site; /* in alignment order; [NO_SITE] is the first */
    int *column_of; /* by site, or GAP if no leaf has it */
    int capacity;   /* of a node's list */
    int *sites;     /* of each node, in order */
    int *lengths;
    pool memory;
} history;

static int *sites_of(const history *self, int node)
{
    return self->sites + (size_t)node * (size_t)self->capacity;
}

static bool is_paired(const history *self, int site)
{
    return site < self->plan->ancestor->length && self->plan->ancestor->partner[site] != UNPAIRED;
}

static void insert_sites(history *self, int node, int at, int count)
{
    int *sites = sites_of(self, node), *length = &self->lengths[node];
    count = min_int(count, min_int(self->capacity - *length, MAX_SITES - self->site_count));
    memmove(sites + at + count, sites + at, sizeof *sites * (size_t)(*length - at));
    *length += count;
    for (int k = at; k < at + count; k++) {
        const int before = k > 0 ? sites[k - 1] : NO_SITE;
        sites[k] = self->site_count++;
        self->next_site[sites[k]] = self->next_site[before];
        self->next_site[before] = sites[k];
    }
}

/* Stops short of the next paired site, and never takes a sequence's last site. */
static void delete_sites(history *self, int node, int at, int most)
{
    int *sites = sites_of(self, node), *length = &self->lengths[node];
    int count = 1;
    while (count < most && at + count < *length && !is_paired(self, sites[at + count]))
        count++;
    count = min_int(count, *length - 1);
    *length -= count;
    memmove(sites + at, sites + at + count, sizeof *sites * (size_t)(*length - at));
}

static void play_indels(history *self, int node, double time)
{
    while (self->site_count < MAX_SITES) {
        time -= gsl_ran_exponential(self->rng, 1) / (self->plan->indel_rate * self->lengths[node]);
        if (!(time > 0))
            return;
        const int at = random_below(self->rng, self->lengths[node]);
        if (is_paired(self, sites_of(self, node)[at]) && random_unit(self->rng) > helix_indel_share)
            continue;
        const int count = (int)gsl_ran_geometric(self->rng, 1 / mean_indel_length);
        if (random_below(self->rng, 2))
            insert_sites(self, node, at + random_below(self->rng, 2), count);
        else
            delete_sites(self, node, at, count);
    }
}

static bf_status play_history(history *self, bf_error *err)
{
    const tree *phylogeny = self->plan->phylogeny;
    self->capacity = min_int(2 * self->plan->ancestor->length + 100, MAX_LENGTH);
    self->steps = POOL_NEW(&self->memory, tree_step, phylogeny->node_count);
    self->next_site = POOL_NEW(&self->memory, int, MAX_SITES + 1);
    self->column_of = POOL_NEW(&self->memory, int, MAX_SITES);
    self->sites = POOL_NEW(&self->memory, int, phylogeny->node_count * self->capacity);
    self->lengths = POOL_NEW(&self->memory, int, phylogeny->node_count);
    if (self->memory.failed)
        return error_memory(err);
    *self->next_site++ = NO_SITE;
    const int root = phylogeny->node_count - 1;
    tree_walk(phylogeny, root, NO_EDGE, self->steps);
    insert_sites(self, root, 0, self->plan->ancestor->length);
    for (int k = 1; k < phylogeny->node_count; k++) {
        const tree_step step = self->steps[k];
        const int parent = tree_across(phylogeny, step.edge, step.node);
        self->lengths[step.node] = self->lengths[parent];
        memcpy(sites_of(self, step.node), sites_of(self, parent),
               sizeof(int) * (size_t)self->lengths[parent]);
        play_indels(self, step.node, phylogeny->edges[step.edge].length);
    }
    if (self->site_count == MAX_SITES)
        return error_set(err, BF_ERR_INPUT,
                         "insertions made over %d sites; use a lower indel rate or a shorter tree",
                         MAX_SITES);
    return BF_OK;
}

/* Returns the number of columns. */
static int number_columns(history *self)
{
    for (int leaf = 0; leaf < self->plan->phylogeny->leaves; leaf++)
        for (int i = 0; i < self->lengths[leaf]; i++)
            self->column_of[sites_of(self, leaf)[i]] = true;
    int columns = 0;
    for (int site = self->next_site[NO_SITE]; site != NO_SITE; site = self->next_site[site])
        self->column_of[site] = self->column_of[site] ? columns++ : GAP;
    return columns;
}

static void fill_truth(const history *self, int columns, state *truth)
{
    tree_copy(&truth->tree, self->plan->phylogeny);
    truth->alignment.columns = columns;
    for (int leaf = 0; leaf < truth->alignment.rows; leaf++) {
        int16_t *row = alignment_row(&truth->alignment, leaf);
        for (int c = 0; c < columns; c++)
            row[c] = GAP;
        for (int i = 0; i < self->lengths[leaf]; i++)
            row[self->column_of[sites_of(self, leaf)[i]]] = (int16_t)i;
    }
    structure_carry(self->plan->ancestor, self->column_of, columns, &truth->structure);
}

/* A node's value in a column is rate * states + state, and a pair's stands in its 5' column. The
 * root has no `parent`. */
static void evolve_node(const history *self, const structure *pairs, site_kind kind, double length,
                        const uint8_t *parent, uint8_t *values)
{
    const site_process *process = &self->plan->process->sites[kind];
    double matrix[PRUNE_MAX_WIDTH * PRUNE_MAX_WIDTH], chances[PRUNE_MAX_WIDTH];
    prune_kernels_for(CPU_PORTABLE, process->shape)->transition(&process->spectrum, length, matrix);
    for (int c = 0; c < pairs->length; c++) {
        if (kind == SITE_PAIR ? pairs->partner[c] < c : pairs->partner[c] != UNPAIRED)
            continue;
        if (parent == NULL) {
            values[c] = (uint8_t)random_weighted(self->rng, process->equilibrium, process->width);
            continue;
        }
        for (int j = 0; j < process->states; j++)
            chances[j] = matrix[j * process->width + parent[c]];
        values[c] = (uint8_t)(parent[c] - parent[c] % process->states +
                              random_weighted(self->rng, chances, process->states));
    }
}

static void spell_row(const state *truth, int leaf, const uint8_t *values, char *letters)
{
    const int16_t *row = alignment_row(&truth->alignment, leaf);
    for (int c = 0; c < truth->alignment.columns; c++) {
        const int mate = truth->structure.partner[c];
        const int base = mate > c ? values[c] / BASES : values[mate == UNPAIRED ? c : mate] % BASES;
        if (row[c] != GAP)
            letters[row[c]] = mask_letter((uint8_t)(1 << base));
    }
}

static bf_status evolve_letters(history *self, const state *truth, family *sequences, bf_error *err)
{
    const tree *phylogeny = &truth->tree;
    const size_t columns = (size_t)truth->alignment.columns;
    uint8_t *values = pool_alloc(&self->memory, (size_t)phylogeny->node_count, columns);
    char *letters = pool_alloc(&self->memory, (size_t)phylogeny->leaves, columns + 1);
    const char **rows = POOL_NEW(&self->memory, const char *, phylogeny->leaves);
    if (self->memory.failed)
        return error_memory(err);
    for (int k = 0; k < phylogeny->node_count; k++) {
        const tree_step step = self->steps[k];
        const uint8_t *parent =
            k > 0 ? values + columns * tree_across(phylogeny, step.edge, step.node) : NULL;
        const double length = k > 0 ? phylogeny->edges[step.edge].length : 0;
        for (site_kind kind = 0; kind < SITE_KINDS; kind++)
            evolve_node(self, &truth->structure, kind, length, parent,
                        values + columns * step.node);
    }
    for (int leaf = 0; leaf < phylogeny->leaves; leaf++, letters += columns + 1) {
        spell_row(truth, leaf, values + columns * leaf, letters);
        rows[leaf] = letters;
    }
    return family_init(sequences, phylogeny->leaves, self->plan->names, rows, err);
}

bf_status simulate_family(const simulation *plan, gsl_rng *rng, family *sequences, state *truth,
                          bf_error *err)
{
    *sequences = (family){0};
    *truth = (state){0};
    history self = {.plan = plan, .rng = rng};
    bf_status status = play_history(&self, err);
    const int columns = status == BF_OK ? number_columns(&self) : 0;
    if (status == BF_OK)
        status = state_init(truth, plan->phylogeny->leaves, columns, err);
    if (status == BF_OK) {
        fill_truth(&self, columns, truth);
        status = evolve_letters(&self, truth, sequences, err);
    }
    if (status != BF_OK)
        state_free(truth);
    pool_free(&self.memory);
    return status;
}
