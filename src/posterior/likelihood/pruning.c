#include "posterior/likelihood/pruning.h"

#include <string.h>

enum { BUFFER_SIZE = PRUNING_BATCH * PRUNE_MAX_WIDTH };

static const uint8_t first_row[PRUNING_BATCH];

void pruning_init(pruning *self, transitions *tables, pool *memory)
{
    const int leaves = tables->leaves;
    *self = (pruning){
        .tables = tables,
        .inputs = POOL_NEW(memory, prune_input, 2 * leaves),
        .codes = pool_alloc(memory, (size_t)leaves, PRUNING_BATCH),
        .buffers = POOL_NEW(memory, double, (leaves / 2 + 1) * BUFFER_SIZE),
        .exponents = POOL_NEW(memory, double, PRUNING_BATCH),
    };
}

/* An inner node says nothing until its children are joined. */
static prune_input first_message(pruning *self, const tree *phylogeny, tree_step step,
                                 const alignment *columns, site_kind kind, const column_pair *sites,
                                 int count)
{
    const double length = step.edge != NO_EDGE ? phylogeny->edges[step.edge].length : 0;
    const double *table = transitions_across(self->tables, kind, step.node, step.edge, length);
    if (step.node >= phylogeny->leaves)
        return (prune_input){PRUNE_ONES, first_row, table};
    uint8_t *codes = self->codes + (size_t)step.node * PRUNING_BATCH;
    transitions_leaf_codes(self->tables, columns, step.node, kind, sites, count, codes);
    return (prune_input){table, codes, NULL};
}

/* Joins two messages in the buffer of one of them. If both are tables, it takes a spare buffer. */
static const double *join(pruning *self, site_kind kind, const prune_input *a, const prune_input *b,
                          int count, double **spare)
{
    const prune_kernels *kernels = self->tables->sets[kind].kernels;
    double *out = (double *)(a->codes == NULL ? a->values : b->codes == NULL ? b->values : *spare);
    if (out == *spare)
        *spare += BUFFER_SIZE;
    if (kernels->join(a, b, count, out))
        kernels->rescale(out, count, self->exponents);
    return out;
}

const double *pruning_run(pruning *self, const pruning_plan *plan, const alignment *columns,
                          site_kind kind, const column_pair *sites, int count)
{
    const tree_step *steps = plan->steps;
    prune_input *inputs = self->inputs;
    double *spare = self->buffers;
    memset(self->exponents, 0, PRUNING_BATCH * sizeof(double));
    for (int k = 0; k < plan->count; k++) {
        const tree_step step = {steps[k].node, k > 0 || plan->weights ? steps[k].edge : NO_EDGE};
        inputs[step.node] = first_message(self, plan->phylogeny, step, columns, kind, sites, count);
    }
    for (int k = plan->count - 2; k > 0; k -= 2) {
        prune_input *parent = &inputs[tree_across(plan->phylogeny, steps[k].edge, steps[k].node)];
        parent->values =
            join(self, kind, &inputs[steps[k].node], &inputs[steps[k + 1].node], count, &spare);
        parent->codes = NULL;
    }
    prune_input last = {plan->weights != NULL ? plan->weights : PRUNE_ONES, first_row, NULL};
    if (plan->far_leaf >= 0)
        last = first_message(self, plan->phylogeny, (tree_step){plan->far_leaf, steps[0].edge},
                             columns, kind, sites, count);
    else if (plan->weights == NULL && plan->count > 1)
        return inputs[steps[0].node].values;
    return join(self, kind, &inputs[steps[0].node], &last, count, &spare);
}
