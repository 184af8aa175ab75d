#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/alphabet.h"
#include "moves/tree/parsimony.h"
#include "support/simulated.h"

enum { LEAVES = 10, NODES = 2 * LEAVES - 2 };

/* Fitch's set for one column, of `node`'s side of `edge` with the edge `cut` removed. */
static uint8_t best_bases(const simulated *data, int column, int node, int edge, int cut)
{
    const tree *phylogeny = &data->truth.tree;
    if (node < LEAVES) {
        const int position = alignment_row(&data->truth.alignment, node)[column];
        return position == GAP ? MASK_ANY : data->family.sequences[node].masks[position];
    }
    uint8_t all = MASK_ANY, any = 0;
    for (int k = 0; k < 3; k++) {
        const int next = phylogeny->nodes[node].edge[k];
        if (next == edge || next == cut)
            continue;
        const uint8_t bases =
            best_bases(data, column, tree_across(phylogeny, next, node), next, cut);
        all &= bases;
        any |= bases;
    }
    return all != 0 ? all : any;
}

static int changes_by_column(const simulated *data, tree_step subtree, tree_step goal)
{
    const int parent = tree_across(&data->truth.tree, goal.edge, goal.node);
    int changes = 0;
    for (int c = 0; c < data->truth.alignment.columns; c++) {
        const uint8_t a = best_bases(data, c, goal.node, goal.edge, subtree.edge);
        const uint8_t b = best_bases(data, c, parent, goal.edge, subtree.edge);
        changes += ((a & b ? a & b : a | b) &
                    best_bases(data, c, subtree.node, subtree.edge, NO_EDGE)) == 0;
    }
    return changes;
}

static void bit_sets_count_as_single_columns_do(void **unused)
{
    (void)unused;
    simulated *data = simulated_create((simulated_recipe){LEAVES, 200, 1, 0.2, 0.05, 0.05, 3});
    const tree *phylogeny = &data->truth.tree;
    parsimony fitch;
    parsimony_init(&fitch, LEAVES, data->truth.alignment.columns, &data->family.memory);
    parsimony_use_alignment(&fitch, &data->family, &data->truth.alignment);
    for (int joint = LEAVES; joint < NODES; joint++) {
        tree_step walk[NODES], pruned[NODES];
        int changes[NODES];
        tree_walk(phylogeny, joint, NO_EDGE, walk);
        const tree_step subtree = walk[1 + joint % 3];
        parsimony_regraft_changes(&fitch, phylogeny, walk, subtree.node, changes);
        int goals = 0;
        for (int k = 1; k < NODES; k++)
            if (changes[walk[k].node] >= 0) {
                assert_int_equal(changes[walk[k].node], changes_by_column(data, subtree, walk[k]));
                goals++;
            }
        assert_int_equal(goals,
                         NODES - 1 - tree_walk(phylogeny, subtree.node, subtree.edge, pruned));
    }
    simulated_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(bit_sets_count_as_single_columns_do)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
