/* Reported trees must be calibrated, although the trained model weighs its likelihood below 1. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "mcmc/tree_chain.h"
#include "support/simulated.h"

enum { LEAVES = 6, NODES = 2 * LEAVES - 2, INNER_EDGES = LEAVES - 3 };
enum { FAMILIES = 100, SAMPLES = 39, BURN_IN = 3 };

typedef struct {
    int intervals_holding;
    int confident_splits;
    int true_splits; /* among those */
} record;

/* Adds 1 for each inner split, at the bits of the leaves on the side without the first. */
static void count_splits(const tree *phylogeny, int *counts)
{
    tree_step walk[NODES];
    unsigned leaves[NODES] = {0};
    for (int k = tree_walk(phylogeny, 0, NO_EDGE, walk) - 1; k > 1; k--) {
        const int node = walk[k].node;
        if (node < LEAVES)
            leaves[node] = 1U << node;
        else
            counts[leaves[node]]++;
        leaves[tree_across(phylogeny, walk[k].edge, node)] |= leaves[node];
    }
}

static void judge(const simulated *data, markov_chain *main_chain, tree_chain *trees, record *out)
{
    int sampled[1 << LEAVES] = {0}, truth[1 << LEAVES] = {0}, shorter = 0;
    markov_chain *chain = trees != NULL ? trees->chain : main_chain;
    chain_load(chain, &data->truth);
    for (int k = -BURN_IN; k < SAMPLES; k++) {
        state_scores scores;
        if (trees != NULL)
            tree_chain_follow(trees, main_chain, &scores);
        else
            chain_sweep(chain);
        if (k < 0)
            continue;
        shorter += tree_length(&chain->state.tree) < tree_length(&data->truth.tree);
        count_splits(&chain->state.tree, sampled);
    }
    out->intervals_holding += shorter >= 2 && shorter <= SAMPLES - 2; /* 36 of 40 ranks */
    count_splits(&data->truth.tree, truth);
    for (int split = 0; split < 1 << LEAVES; split++)
        if (sampled[split] >= 0.95 * SAMPLES) {
            out->confident_splits++;
            out->true_splits += truth[split];
        }
}

static record simulate_families(int families, bool at_full_weight, double mean_edge,
                                const model *tree_prior)
{
    record sum = {0};
    for (uint64_t seed = 0; seed < (uint64_t)families; seed++) {
        simulated *data =
            simulated_create((simulated_recipe){LEAVES, 100, 1, mean_edge, 0.02, 0, seed});
        data->model.likelihood_weight = 0.2;
        if (tree_prior != NULL) {
            data->model.mean_edge_length = tree_prior->mean_edge_length;
            data->model.edge_shape = tree_prior->edge_shape;
        }
        target_weigh(data->target);
        markov_chain *chain = simulated_chain(data, "tree_scale edge_scale guided_spr", seed);
        tree_chain trees;
        bf_error err;
        assert_int_equal(tree_chain_init(&trees, data->target, seed, 2, &err), BF_OK);
        judge(data, chain, at_full_weight ? &trees : NULL, &sum);
        tree_chain_free(&trees);
        chain_free(chain);
        simulated_free(data);
    }
    print_message("%d of %d intervals hold the truth; %d of %d confident splits are true\n",
                  sum.intervals_holding, families, sum.true_splits, sum.confident_splits);
    return sum;
}

static void reported_trees_are_calibrated(void **unused)
{
    (void)unused;
    const record found = simulate_families(FAMILIES, true, 0.2, NULL);
    assert_in_range(found.intervals_holding, FAMILIES * 84 / 100, FAMILIES * 96 / 100);
    assert_true(found.confident_splits > FAMILIES * INNER_EDGES / 4);
    assert_true(found.true_splits >= 0.95 * found.confident_splits);
}

static void trees_at_the_models_weight_are_too_vague(void **unused)
{
    (void)unused;
    const int families = FAMILIES / 5;
    assert_true(simulate_families(families, false, 0.2, NULL).confident_splits <
                families * INNER_EDGES / 4);
}

static void an_unknown_mean_suits_close_relatives_too(void **unused)
{
    (void)unused;
    model trained, paper;
    bf_error err;
    assert_int_equal(model_load("trained", &trained, &err), BF_OK);
    assert_int_equal(model_load("simulfold", &paper, &err), BF_OK);
    assert_in_range(simulate_families(FAMILIES, true, 0.03, &trained).intervals_holding,
                    FAMILIES * 82 / 100, FAMILIES * 97 / 100);
    assert_true(simulate_families(FAMILIES / 2, true, 0.03, &paper).intervals_holding <
                FAMILIES / 2 * 70 / 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reported_trees_are_calibrated),
        cmocka_unit_test(an_unknown_mean_suits_close_relatives_too),
        cmocka_unit_test(trees_at_the_models_weight_are_too_vague),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
