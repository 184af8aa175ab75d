#include "posterior/likelihood/partials.h"

#include <math.h>
#include <string.h>

#include "posterior/likelihood/site_patterns.h"

struct partials {
    transitions *tables;
    const prune_kernels *kernels[SITE_KINDS];
    site_patterns patterns;
    uint64_t sites_key;

    const tree *phylogeny;
    tree released;
    int *toward; /* by node: the edge toward which its partial points, or NO_EDGE */
    tree_step *stale;

    double *numbers; /* of the inner nodes, the spares, then `meeting`; packed to stay in cache */
    size_t stride;
    size_t offset[SITE_KINDS];
    double *log_scales; /* by node: what was divided out behind it, over all sites */
    int meeting;        /* the node in which two sides are multiplied */
    double *per_site;
    uint8_t *first_row; /* codes that are all 0 */
};

partials *partials_create(transitions *tables, int max_columns, pool *memory)
{
    const int leaves = tables->leaves, edges = tree_edges_for(leaves), nodes = edges + 1;
    const size_t sites = (size_t)site_patterns_capacity(max_columns);
    const int meeting = nodes + SPARE_NODES;
    partials *self = POOL_NEW(memory, partials, 1);
    if (self == NULL)
        return NULL;
    *self = (partials){
        .tables = tables,
        .released = {leaves, nodes, edges, POOL_NEW(memory, tree_node, nodes),
                     POOL_NEW(memory, tree_edge, edges)},
        .toward = POOL_NEW(memory, int, nodes),
        .stale = POOL_NEW(memory, tree_step, nodes),
        .numbers =
            POOL_NEW(memory, double, (size_t)(meeting + 1 - leaves) * sites * PRUNE_MAX_WIDTH),
        .log_scales = POOL_NEW(memory, double, meeting + 1),
        .meeting = meeting,
        .per_site = POOL_NEW(memory, double, sites),
        .first_row = POOL_NEW(memory, uint8_t, sites),
    };
    site_patterns_init(&self->patterns, leaves, max_columns, memory);
    for (site_kind kind = 0; kind < SITE_KINDS; kind++)
        self->kernels[kind] = tables->sets[kind].kernels;
    return memory->failed ? NULL : self;
}

void partials_forget(partials *self, int node)
{
    self->toward[node] = NO_EDGE;
}

void partials_forget_all(partials *self)
{
    for (int node = 0; node < self->released.node_count; node++)
        partials_forget(self, node);
}

static void lay_out(partials *self, uint64_t key)
{
    self->sites_key = key;
    const size_t unpaired = (size_t)self->patterns.first[SITE_PAIR];
    self->offset[SITE_PAIR] = unpaired * (size_t)self->tables->process->sites[SITE_COLUMN].width;
    self->stride =
        self->offset[SITE_PAIR] + ((size_t)self->patterns.total - unpaired) * PAIR_STATES;
    partials_forget_all(self);
}

void partials_use_sites(partials *self, const alignment *columns, const structure *pairs,
                        uint64_t key)
{
    if (key == self->sites_key)
        return;
    site_patterns_find(&self->patterns, self->tables, columns, pairs);
    lay_out(self, key);
}

void partials_use_listed_sites(partials *self, const alignment *columns, int pairs,
                               const tree *phylogeny)
{
    site_patterns_list(&self->patterns, self->tables, columns, pairs);
    lay_out(self, 0);
    self->phylogeny = phylogeny;
}

void partials_read_row(partials *self, const alignment *columns, int leaf)
{
    site_patterns_read_row(&self->patterns, self->tables, columns, leaf);
}

void partials_use_tree(partials *self, const tree *phylogeny)
{
    self->phylogeny = phylogeny;
    if (!tree_identical(phylogeny, &self->released))
        partials_forget_all(self);
}

void partials_release(partials *self)
{
    tree_copy(&self->released, self->phylogeny);
}

static double *numbers_of(const partials *self, site_kind kind, int node)
{
    return self->numbers + (size_t)(node - self->tables->leaves) * self->stride +
           self->offset[kind];
}

static prune_input input_of(partials *self, site_kind kind, branch from)
{
    const site_patterns *patterns = &self->patterns;
    const double *table = transitions_across(self->tables, kind, from.node, from.edge, from.length);
    if (from.node >= self->tables->leaves)
        return (prune_input){numbers_of(self, kind, from.node), NULL, table};
    const uint8_t *codes = patterns->codes + (size_t)from.node * (size_t)patterns->total;
    return (prune_input){table, codes + patterns->first[kind], NULL};
}

/* Sums `per_site` over all sites of one kind. */
static double sum_sites(const partials *self, site_kind kind)
{
    const double *repeats = self->patterns.repeats + self->patterns.first[kind];
    double sums[PRUNE_BLOCK] = {0};
    for (int at = 0; at < self->patterns.count[kind]; at += PRUNE_BLOCK)
        for (int k = 0; k < PRUNE_BLOCK; k++)
            sums[k] += repeats[at + k] * self->per_site[at + k];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void partials_join(partials *self, branch a, branch b, int spare)
{
    double log_scale = self->log_scales[a.node] + self->log_scales[b.node];
    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        const int count = self->patterns.count[kind];
        if (count == 0)
            continue;
        const prune_input first = input_of(self, kind, a), second = input_of(self, kind, b);
        double *out = numbers_of(self, kind, spare);
        if (self->kernels[kind]->join(&first, &second, count, out)) {
            memset(self->per_site, 0, sizeof(double) * (size_t)(count + PRUNE_BLOCK));
            self->kernels[kind]->rescale(out, count, self->per_site);
            log_scale += M_LN2 * sum_sites(self, kind);
        }
    }
    self->log_scales[spare] = log_scale;
}

static void branches_behind(const tree *phylogeny, tree_step step, branch out[2])
{
    const int *edges = phylogeny->nodes[step.node].edge;
    const int behind[] = {edges[edges[0] == step.edge], edges[edges[2] == step.edge ? 1 : 2]};
    for (int k = 0; k < 2; k++)
        out[k] = branch_from(phylogeny, step.node, behind[k]);
}

static int note_if_stale(partials *self, int count, int node, int edge)
{
    if (node >= self->tables->leaves && self->toward[node] != edge)
        self->stale[count++] = (tree_step){node, edge};
    return count;
}

void partials_focus(partials *self, int edge)
{
    int count = 0;
    branch behind[2];
    for (int end = 0; end < 2; end++)
        count = note_if_stale(self, count, self->phylogeny->edges[edge].node[end], edge);
    for (int at = 0; at < count; at++) {
        branches_behind(self->phylogeny, self->stale[at], behind);
        for (int k = 0; k < 2; k++)
            count = note_if_stale(self, count, behind[k].node, behind[k].edge);
    }
    while (count > 0) {
        const tree_step step = self->stale[--count];
        branches_behind(self->phylogeny, step, behind);
        partials_join(self, behind[0], behind[1], step.node);
        self->toward[step.node] = step.edge;
    }
}

void partials_at_leaf(partials *self, int leaf, const double *out[SITE_KINDS])
{
    const int edge = self->phylogeny->nodes[leaf].edge[0];
    partials_focus(self, edge);
    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        const prune_input rest = input_of(self, kind, branch_from(self->phylogeny, leaf, edge));
        const prune_input prior = {self->tables->process->sites[kind].equilibrium, self->first_row,
                                   NULL};
        double *numbers = numbers_of(self, kind, self->meeting);
        self->kernels[kind]->join(&rest, &prior, self->patterns.count[kind], numbers);
        const site_process *sites = &self->tables->process->sites[kind];
        substitution_add_errors(self->tables->process, kind, 1,
                                self->patterns.count[kind] * sites->width / sites->states, numbers);
        out[kind] = numbers;
    }
}

static double log_meeting(partials *self, site_kind kind, const double *weights)
{
    self->kernels[kind]->log_sums(numbers_of(self, kind, self->meeting), weights, NULL,
                                  self->patterns.count[kind], self->per_site);
    return sum_sites(self, kind);
}

double partials_meet(partials *self, branch a, branch b)
{
    partials_join(self, a, b, self->meeting);
    double sum = self->log_scales[self->meeting];
    for (site_kind kind = 0; kind < SITE_KINDS; kind++)
        sum += log_meeting(self, kind, self->tables->process->sites[kind].equilibrium);
    return sum;
}

double partials_total(partials *self, int edge)
{
    partials_focus(self, edge);
    const tree_edge *focus = &self->phylogeny->edges[edge];
    const bool lower = focus->node[1] < focus->node[0]; /* a leaf crosses the edge for free */
    return partials_meet(self, (branch){focus->node[lower], edge, focus->length},
                         branch_at(focus->node[!lower]));
}

/* In the eigenbasis, a site's likelihood is the sum over k of a[k] b[k] exp(length values[k]). */
void partials_prepare_curve(partials *self, int a, int b)
{
    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        prune_input first = input_of(self, kind, branch_at(a));
        prune_input second = input_of(self, kind, branch_at(b));
        first.matrix = second.matrix = self->tables->process->sites[kind].spectrum.left;
        self->kernels[kind]->join(&first, &second, self->patterns.count[kind],
                                  numbers_of(self, kind, self->meeting));
    }
    self->log_scales[self->meeting] = self->log_scales[a] + self->log_scales[b];
}

double partials_curve(partials *self, double length)
{
    double sum = self->log_scales[self->meeting];
    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        const site_process *process = &self->tables->process->sites[kind];
        const double rate_share = (double)process->states / process->width;
        double weights[PRUNE_MAX_WIDTH];
        self->kernels[kind]->decay(&process->spectrum, length, weights);
        for (int k = 0; k < process->width; k++)
            weights[k] = (weights[k] + 1) * rate_share;
        sum += log_meeting(self, kind, weights);
    }
    return sum;
}
