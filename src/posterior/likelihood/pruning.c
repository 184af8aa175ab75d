#include "posterior/likelihood/pruning.h"

#include <string.h>

enum { BUFFER_SIZE = PRUNING_BATCH * PRUNE_MAX_WIDTH };

static const uint8_t first_row[PRUNING_BATCH];

/* A node of a breadth-first search. */
typedef struct reached_node {
    tree_step step;
    int parent;
    int children;
    int child[2];
} reached_node;

void pruning_init(pruning *self, transitions *tables, pool *memory)
{
    const int leaves = tables->leaves;
    *self = (pruning){
        .tables = tables,
        .reached = POOL_NEW(memory, reached_node, 2 * leaves),
        .pending = POOL_NEW(memory, int, 2 * leaves),
        .inputs = POOL_NEW(memory, prune_input, leaves + 1),
        .codes = pool_alloc(memory, (size_t)leaves, PRUNING_BATCH),
        .buffers = POOL_NEW(memory, double, (leaves / 2 + 1) * BUFFER_SIZE),
        .exponents = POOL_NEW(memory, double, PRUNING_BATCH),
    };
}

void pruning_plan_init(pruning_plan *plan, int leaves, pool *memory)
{
    *plan = (pruning_plan){.steps = POOL_NEW(memory, pruning_step, 2 * leaves)};
}

/* Searches outward until enough leaves are met, and links them to the start. Returns the number of
 * nodes that are linked. */
static int reach_leaves(reached_node *reached, const tree *phylogeny, tree_step from,
                        int max_leaves)
{
    int count = 0, linked = 1;
    reached[count++] = (reached_node){.step = from};
    for (int at = 0; at < count && max_leaves > 0; at++) {
        const tree_step step = reached[at].step;
        if (step.node >= phylogeny->leaves) {
            for (int k = 0; k < 3; k++) {
                const int edge = phylogeny->nodes[step.node].edge[k];
                if (edge != step.edge)
                    reached[count++] = (reached_node){
                        .step = {tree_across(phylogeny, edge, step.node), edge}, .parent = at};
            }
            continue;
        }
        max_leaves--;
        for (int child = at; child != 0; child = reached[child].parent) {
            reached_node *parent = &reached[reached[child].parent];
            parent->child[parent->children++] = child;
            linked++;
            if (parent->children == 2)
                break;
        }
    }
    return linked;
}

void pruning_plan_side(pruning *self, const tree *phylogeny, tree_step from, bool carried,
                       int max_leaves, pruning_plan *plan)
{
    plan->count = reach_leaves(self->reached, phylogeny, from, max_leaves > 1 ? max_leaves : 1);
    int waiting = 0;
    self->pending[waiting++] = 0;
    for (int k = plan->count - 1; k >= 0; k--) {
        const reached_node *next = &self->reached[self->pending[--waiting]];
        plan->steps[k] = (pruning_step){next->step.node, next->step.edge,
                                        phylogeny->edges[next->step.edge].length, next->children};
        for (int c = 0; c < next->children; c++)
            self->pending[waiting++] = next->child[c];
    }
    if (!carried)
        plan->steps[plan->count - 1] =
            (pruning_step){from.node, NO_EDGE, 0, self->reached[0].children};
}

/* The root is the first leaf's neighbour, where that leaf's table saves a matrix product. */
void pruning_plan_tree(pruning *self, const tree *phylogeny, pruning_plan *plan)
{
    const int edge = phylogeny->nodes[0].edge[0];
    if (edge == NO_EDGE) {
        plan->count = 1;
        plan->steps[0] = (pruning_step){0, NO_EDGE, 0, 0};
        return;
    }
    const tree_step rest = {tree_across(phylogeny, edge, 0), edge};
    pruning_plan_side(self, phylogeny, rest, false, phylogeny->leaves, plan);
    plan->steps[plan->count++] = (pruning_step){0, edge, phylogeny->edges[edge].length, 0};
    plan->steps[plan->count++] = (pruning_step){phylogeny->node_count, NO_EDGE, 0, 2};
}

/* Joins two inputs into the lowest buffer that they free. */
static const double *join(pruning *self, const prune_kernels *kernels, const prune_input *inputs,
                          int count, int *buffers_used)
{
    *buffers_used -= (inputs[0].codes == NULL) + (inputs[1].codes == NULL);
    double *out = self->buffers + (size_t)BUFFER_SIZE * (size_t)(*buffers_used)++;
    if (kernels->join(&inputs[0], &inputs[1], count, out))
        kernels->rescale(out, count, self->exponents);
    return out;
}

const double *pruning_run(pruning *self, const pruning_plan *plan, const alignment *columns,
                          site_kind kind, const void *sites, int count, const double *factors)
{
    const prune_kernels *kernels = self->tables->sets[kind].kernels;
    const prune_input silence = {PRUNE_ONES, first_row, NULL};
    prune_input *stack = self->inputs;
    int depth = 0, buffers_used = 0;
    memset(self->exponents, 0, PRUNING_BATCH * sizeof(double));
    for (int k = 0; k < plan->count; k++) {
        const pruning_step step = plan->steps[k];
        const double *table =
            transitions_across(self->tables, kind, step.node, step.edge, step.length);
        if (step.children == 0) {
            uint8_t *codes = self->codes + (size_t)depth * PRUNING_BATCH;
            transitions_leaf_codes(self->tables, columns, step.node, kind, sites, count, codes);
            stack[depth++] = (prune_input){table, codes, NULL};
            continue;
        }
        if (step.children == 1)
            stack[depth++] = silence;
        depth--;
        stack[depth - 1] = (prune_input){
            join(self, kernels, &stack[depth - 1], count, &buffers_used), NULL, table};
    }
    if (factors == NULL && stack[0].codes == NULL && stack[0].matrix == NULL)
        return stack[0].values;
    stack[1] = factors != NULL ? (prune_input){factors, first_row, NULL} : silence;
    return join(self, kernels, stack, count, &buffers_used);
}
