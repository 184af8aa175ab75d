#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "simulate/random_truth.h"
#include "support/simulated.h"

#define ALL_MOVES "tree_scale edge_window edge_scale nni spr guided_spr"

/* The trials are enough to notice a missing ratio. */
static const struct {
    const char *moves;
    bool has_ratio;
    int prior_trials, rank_trials;
} samplers[] = {
    {"edge_window", true, 700, 400}, {"edge_scale", true, 700, 100},
    {"tree_scale", true, 700, 100},  {"nni", false, 700, 100},
    {"spr", true, 1500, 100},        {"guided_spr", true, 4000, 250},
    {ALL_MOVES, true, 400, 80},
};

static const double prior_mean = 0.1;

static simulated *small_family(int sequences, int length, uint64_t seed)
{
    return simulated_create(
        (simulated_recipe){sequences, length, seed % 2 ? 1 : MAX_RATES, prior_mean, 0.05, 0, seed});
}

static void run_sweeps(markov_chain *chain, int count)
{
    for (int k = 0; k < count; k++)
        chain_sweep(chain);
}

/* The node next to a leaf. */
static int stem_of(const tree *phylogeny, int leaf)
{
    return tree_across(phylogeny, phylogeny->nodes[leaf].edge[0], leaf);
}

enum { LENGTH, SQUARED_LENGTHS, LEAF_LENGTHS, CHERRIES, FIRST_CHERRY, FEATURES };

static void describe(const tree *phylogeny, double *features)
{
    memset(features, 0, FEATURES * sizeof *features);
    features[LENGTH] = tree_length(phylogeny);
    for (int e = 0; e < phylogeny->edge_count; e++)
        features[SQUARED_LENGTHS] += pow(phylogeny->edges[e].length, 2);
    for (int a = 0; a < phylogeny->leaves; a++) {
        features[LEAF_LENGTHS] += phylogeny->edges[phylogeny->nodes[a].edge[0]].length;
        for (int b = 0; b < a; b++)
            features[CHERRIES] += stem_of(phylogeny, a) == stem_of(phylogeny, b);
    }
    features[FIRST_CHERRY] = stem_of(phylogeny, 0) == stem_of(phylogeny, 1);
}

/* One move alone cannot reach every tree, so each trial starts from a draw of the prior, which the
 * move must then preserve. Returns the worst feature's error, in standard errors. */
static double distance_from_prior(const char *moves, int trials, double hastings_power)
{
    enum { LEAVES = 7, EDGES = 2 * LEAVES - 3 };
    const double wanted[FEATURES] = {
        [LENGTH] = EDGES * prior_mean,
        [SQUARED_LENGTHS] = EDGES * 2 * prior_mean * prior_mean,
        [LEAF_LENGTHS] = LEAVES * prior_mean,
        [CHERRIES] = LEAVES * (LEAVES - 1) / 2.0 / (2 * LEAVES - 5),
        [FIRST_CHERRY] = 1.0 / (2 * LEAVES - 5),
    };
    simulated *data = small_family(LEAVES, 4, 1);
    markov_chain *chain = simulated_chain(data, moves, 1);
    chain->beta = 0;
    chain->hastings_power = hastings_power;
    double sums[FEATURES] = {0}, squares[FEATURES] = {0}, features[FEATURES], worst = 0;
    for (int trial = 0; trial < trials; trial++) {
        random_tree(&chain->state.tree, prior_mean, chain->rng);
        chain_load(chain, &chain->state);
        run_sweeps(chain, 2);
        describe(&chain->state.tree, features);
        for (int f = 0; f < FEATURES; f++) {
            sums[f] += features[f] - wanted[f];
            squares[f] += pow(features[f] - wanted[f], 2);
        }
    }
    for (int f = 0; f < FEATURES; f++)
        worst = fmax(worst, fabs(sums[f]) / sqrt(squares[f]));
    assert_true(chain->slots[0].accepted > (uint64_t)trials / 2);
    chain_free(chain);
    simulated_free(data);
    return worst;
}

static void without_data_the_prior_is_recovered(void **unused)
{
    (void)unused;
    for (int k = 0; k < COUNT_OF(samplers); k++) {
        const double right = distance_from_prior(samplers[k].moves, samplers[k].prior_trials, 1);
        const double wrong =
            samplers[k].has_ratio
                ? distance_from_prior(samplers[k].moves, samplers[k].prior_trials, 0)
                : INFINITY;
        print_message("%s: %.1f standard errors, %.1f without the ratio\n", samplers[k].moves,
                      right, wrong);
        assert_true(right < 3.5 && wrong > 6);
    }
}

/* With the mean unknown, L / (L + shape x mean) has a beta distribution for the tree's length L.
 * Returns the error of its mean, in standard errors. */
static double distance_from_compound_prior(const char *moves, double hastings_power)
{
    enum { LEAVES = 5, EDGES = 2 * LEAVES - 3, TRIALS = 1500 };
    const double shape = 3, scale = shape * prior_mean;
    simulated *data = small_family(LEAVES, 4, 1);
    data->model.edge_shape = shape;
    markov_chain *chain = simulated_chain(data, moves, 1);
    chain->beta = 0;
    chain->hastings_power = hastings_power;
    double sum = 0, squares = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        random_tree(&chain->state.tree, 1 / gsl_ran_gamma(chain->rng, shape, 1 / scale),
                    chain->rng);
        chain_load(chain, &chain->state);
        const double length = tree_length(&chain->state.tree), prior = chain->scores.tree_prior;
        run_sweeps(chain, 6);
        const double after = tree_length(&chain->state.tree);
        assert_true(fabs(chain->scores.tree_prior - prior -
                         target_tree_prior_change(data->target, length, after - length)) < 1e-9);
        const double error = after / (after + scale) - EDGES / (EDGES + shape);
        sum += error;
        squares += error * error;
    }
    chain_free(chain);
    simulated_free(data);
    return fabs(sum) / sqrt(squares);
}

static void the_prior_with_an_unknown_mean_is_recovered(void **unused)
{
    (void)unused;
    static const char *const moves[] = {"edge_scale", "tree_scale", ALL_MOVES};
    for (int k = 0; k < COUNT_OF(moves); k++) {
        assert_true(distance_from_compound_prior(moves[k], 1) < 3.5);
        assert_true(distance_from_compound_prior(moves[k], 0) > 6);
    }
}

enum { RANKS = 5, RANKED = 3 };

/* Counts the ranks of the true tree's length, squared lengths and likelihood among thinned samples.
 * The last two serve moves that keep the length. Ties are broken at random. */
static void rank_truth(markov_chain *chain, int counts[RANKED][RANKS])
{
    double values[RANKS][FEATURES];
    for (int s = 0; s < RANKS; s++) {
        run_sweeps(chain, s > 0 ? 6 : 0);
        describe(&chain->state.tree, values[s]);
        values[s][RANKED - 1] = chain->scores.likelihood;
        for (int f = 0; f < RANKED; f++)
            values[s][f] += 1e-9 * random_unit(chain->rng);
    }
    for (int f = 0; f < RANKED; f++) {
        int rank = 0;
        for (int s = 1; s < RANKS; s++)
            rank += values[s][f] < values[0][f];
        counts[f][rank]++;
    }
}

/* The smallest p-value of the chi-square tests of uniformity. */
static double uniformity(int counts[RANKED][RANKS], int trials)
{
    double least = 1;
    for (int f = 0; f < RANKED; f++) {
        double sum = 0;
        for (int rank = 0; rank < RANKS; rank++)
            sum += pow(counts[f][rank] - (double)trials / RANKS, 2) * RANKS / trials;
        least = fmin(least, gsl_cdf_chisq_Q(sum, RANKS - 1));
    }
    return least;
}

static void ranks_of_the_true_tree_are_uniform(void **unused)
{
    (void)unused;
    enum { MOST_TRIALS = 400 };
    int counts[COUNT_OF(samplers)][2][RANKED][RANKS] = {0};
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        simulated *data = small_family(5, 16, (uint64_t)trial);
        for (int k = 0; k < COUNT_OF(samplers); k++) {
            if (trial >= samplers[k].rank_trials)
                continue;
            markov_chain *chain = simulated_chain(data, samplers[k].moves, (uint64_t)trial);
            for (int power = !samplers[k].has_ratio; power < 2; power++) {
                chain_load(chain, &data->truth);
                chain->hastings_power = power;
                rank_truth(chain, counts[k][power]);
            }
            chain_free(chain);
        }
        simulated_free(data);
    }
    for (int k = 0; k < COUNT_OF(samplers); k++) {
        const double right = uniformity(counts[k][1], samplers[k].rank_trials);
        const double wrong =
            samplers[k].has_ratio ? uniformity(counts[k][0], samplers[k].rank_trials) : 0;
        print_message("%s: p = %.2g, %.2g without the ratio\n", samplers[k].moves, right, wrong);
        assert_true(right > 1e-3 && wrong < 1e-3);
    }
}

typedef struct {
    double topology[3]; /* by the first leaf's sister */
    double length;
} quartet_posterior;

static void add_quartet(quartet_posterior *sum, const tree *phylogeny, double weight)
{
    for (int sister = 1; sister < 4; sister++)
        if (stem_of(phylogeny, 0) == stem_of(phylogeny, sister))
            sum->topology[sister - 1] += weight;
    sum->length += weight * tree_length(phylogeny);
}

static quartet_posterior normalized(quartet_posterior sum)
{
    const double total = sum.topology[0] + sum.topology[1] + sum.topology[2];
    return (quartet_posterior){
        {sum.topology[0] / total, sum.topology[1] / total, sum.topology[2] / total},
        sum.length / total};
}

/* Gauss-Laguerre quadrature over the five lengths, at a steeper decay than the prior's, since the
 * likelihood too falls with length. */
static quartet_posterior integrate_quartet(simulated *data)
{
    enum { POINTS = 6, GRID = POINTS * POINTS * POINTS * POINTS * POINTS };
    const double steeper = 15;
    gsl_integration_fixed_workspace *rule = gsl_integration_fixed_alloc(
        gsl_integration_fixed_laguerre, POINTS, 0, 1 / prior_mean + steeper, 0, 0);
    likelihood *pruner = simulated_likelihood(data);
    tree *phylogeny = &data->truth.tree;
    quartet_posterior sum = {0};
    for (int point = 0; point < 3 * GRID; point++) {
        const int sister = 1 + point / GRID;
        double weight = 1;
        tree_disconnect(phylogeny);
        for (int e = 0, digits = point; e < 5; e++, digits /= POINTS) {
            const double length = rule->x[digits % POINTS];
            weight *= rule->weights[digits % POINTS] * exp(steeper * length);
            tree_connect(phylogeny, e, e, e == 0 || e == sister ? 4 : 5, length);
        }
        likelihood_use_tree(pruner, phylogeny);
        add_quartet(&sum, phylogeny,
                    weight * exp(likelihood_total(pruner, &data->truth.structure)));
    }
    likelihood_free(pruner);
    gsl_integration_fixed_free(rule);
    return normalized(sum);
}

static bool samples_quartet(simulated *data, const char *moves, double hastings_power,
                            quartet_posterior wanted)
{
    markov_chain *chain = simulated_chain(data, moves, 1);
    chain->hastings_power = hastings_power;
    run_sweeps(chain, 100);
    quartet_posterior sum = {0};
    for (int k = 0; k < (hastings_power == 1 ? 6000 : 1500); k++) {
        chain_sweep(chain);
        add_quartet(&sum, &chain->state.tree, 1);
    }
    chain_free(chain);
    const quartet_posterior found = normalized(sum);
    double gap = 0;
    for (int k = 0; k < 3; k++)
        gap = fmax(gap, fabs(found.topology[k] - wanted.topology[k]));
    const double excess = found.length / wanted.length - 1;
    print_message("%s, ratio to the power %g: topologies off by %.3f, length by %.1f%%\n", moves,
                  hastings_power, gap, 100 * excess);
    return gap < 0.025 && fabs(excess) < 0.03;
}

static void four_taxa_match_the_integral(void **unused)
{
    (void)unused;
    const char *const ergodic[] = {"edge_window nni", "edge_scale nni", "tree_scale spr",
                                   "tree_scale guided_spr", ALL_MOVES};
    simulated *data = small_family(4, 30, 4);
    simulated_expect_errors(data, 0.05);
    assert_true(structure_pair_count(&data->truth.structure) > 0);
    const quartet_posterior wanted = integrate_quartet(data);
    for (int k = 0; k < 3; k++)
        assert_true(wanted.topology[k] > 0.05);
    for (int k = 0; k < COUNT_OF(ergodic); k++) {
        assert_true(samples_quartet(data, ergodic[k], 1, wanted));
        assert_false(samples_quartet(data, ergodic[k], 0, wanted));
    }
    simulated_free(data);
}

/* Seven leaves in two polytomies of degree 4 and 5, which have 3 x 15 resolutions. */
enum { BUSH_LEAVES = 7, RESOLUTIONS = 45, HELD_SPLIT = 0x78 };

static void read_bush(tree *phylogeny)
{
    static const int ends[][2] = {{0, 7},  {1, 7}, {2, 8}, {3, 9},  {4, 10}, {5, 11},
                                  {6, 11}, {8, 9}, {7, 8}, {9, 10}, {10, 11}};
    enum { GIVEN_EDGES = 8 };
    tree_step steps[2 * BUSH_LEAVES];
    tree_disconnect(phylogeny);
    for (int e = 0; e < COUNT_OF(ends); e++)
        tree_connect(phylogeny, e, ends[e][0], ends[e][1], e < GIVEN_EDGES ? prior_mean : 0);
    tree_number_polytomies(phylogeny, steps);
    for (int e = 0; e < phylogeny->edge_count; e++)
        phylogeny->edges[e].length = prior_mean;
}

/* A number for the topology, from the leaves beyond each edge. It must have the given split. */
static uint64_t resolution_key(const tree *phylogeny)
{
    tree_step steps[2 * BUSH_LEAVES];
    unsigned beyond[2 * BUSH_LEAVES] = {0};
    uint64_t key = 0;
    bool keeps_split = false;
    for (int k = tree_walk(phylogeny, 0, NO_EDGE, steps) - 1; k > 0; k--) {
        const int node = steps[k].node;
        beyond[node] |= node < BUSH_LEAVES ? 1U << node : 0;
        beyond[tree_across(phylogeny, steps[k].edge, node)] |= beyond[node];
        keeps_split |= beyond[node] == HELD_SPLIT;
        key += mix_bits(beyond[node]);
    }
    assert_true(keeps_split);
    return key;
}

typedef struct {
    uint64_t keys[RESOLUTIONS];
    double visits[RESOLUTIONS];
    int count;
} resolution_tally;

static void visit_resolution(resolution_tally *self, const tree *phylogeny, double weight)
{
    const uint64_t key = resolution_key(phylogeny);
    int k = 0;
    while (k < self->count && self->keys[k] != key)
        k++;
    assert_true(k < RESOLUTIONS);
    self->count += k == self->count;
    self->keys[k] = key;
    self->visits[k] += weight;
}

static markov_chain *bush_chain(simulated *data, const char *moves, double beta)
{
    data->target->fixed = PART_TOPOLOGY;
    read_bush(&data->truth.tree);
    markov_chain *chain = simulated_chain(data, moves, 1);
    chain->beta = beta;
    return chain;
}

/* Without data, resolutions are equally likely and lengths are exponential. Returns the smaller of
 * the p-values of the visits and of the squared lengths, which regrafting redistributes. */
static double resolutions_fit_prior(const char *moves, double hastings_power)
{
    enum { DRAWS = 2250, THIN = 8, EDGES = 2 * BUSH_LEAVES - 3 };
    simulated *data = small_family(BUSH_LEAVES, 4, 1);
    markov_chain *chain = bush_chain(data, moves, 0);
    chain->hastings_power = hastings_power;
    resolution_tally seen = {0};
    double sum = 0, squares = 0, features[FEATURES], chi_square = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        /* A Gibbs step on the lengths, which these moves alone would mix slowly or never. */
        for (int e = 0; e < EDGES; e++)
            chain->state.tree.edges[e].length = gsl_ran_exponential(chain->rng, prior_mean);
        chain_load(chain, &chain->state);
        run_sweeps(chain, THIN);
        visit_resolution(&seen, &chain->state.tree, 1);
        describe(&chain->state.tree, features);
        const double error = features[SQUARED_LENGTHS] - EDGES * 2 * prior_mean * prior_mean;
        sum += error;
        squares += error * error;
    }
    chain_free(chain);
    simulated_free(data);
    assert_int_equal(seen.count, RESOLUTIONS);
    for (int k = 0; k < RESOLUTIONS; k++)
        chi_square += pow(seen.visits[k] - (double)DRAWS / RESOLUTIONS, 2) * RESOLUTIONS / DRAWS;
    return fmin(gsl_cdf_chisq_Q(chi_square, RESOLUTIONS - 1),
                2 * gsl_cdf_ugaussian_Q(fabs(sum) / sqrt(squares)));
}

static void without_data_all_resolutions_are_alike(void **unused)
{
    (void)unused;
    static const char *const moves[] = {"nni", "spr", "guided_spr", ALL_MOVES};
    for (int k = 0; k < COUNT_OF(moves); k++) {
        const double right = resolutions_fit_prior(moves[k], 1);
        const double wrong = k > 0 ? resolutions_fit_prior(moves[k], 0) : 0;
        print_message("%s: p = %.2g, %.2g without the ratio\n", moves[k], right, wrong);
        assert_true(right > 1e-3 && wrong < 1e-4);
    }
}

/* The exact posterior comes from weighing draws of the prior by their likelihood. */
static void resolutions_are_visited_by_their_posterior(void **unused)
{
    (void)unused;
    enum { DRAWS = 60000, SWEEPS = 12000 };
    simulated *data = small_family(BUSH_LEAVES, 8, 4);
    markov_chain *prior = bush_chain(data, "nni", 0);
    resolution_tally exact = {0};
    double total = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        for (int e = 0; e < prior->state.tree.edge_count; e++)
            prior->state.tree.edges[e].length = gsl_ran_exponential(prior->rng, prior_mean);
        chain_load(prior, &prior->state);
        chain_sweep(prior);
        total += exp(prior->scores.likelihood);
        visit_resolution(&exact, &prior->state.tree, exp(prior->scores.likelihood));
    }
    chain_free(prior);

    resolution_tally seen = exact;
    memset(seen.visits, 0, sizeof seen.visits);
    markov_chain *chain = bush_chain(data, ALL_MOVES, 1);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        chain_sweep(chain);
        visit_resolution(&seen, &chain->state.tree, 1.0 / SWEEPS);
    }
    double from_exact = 0, from_uniform = 0;
    for (int k = 0; k < RESOLUTIONS; k++) {
        from_exact += fabs(seen.visits[k] - exact.visits[k] / total) / 2;
        from_uniform += fabs(seen.visits[k] - 1.0 / RESOLUTIONS) / 2;
    }
    print_message("total variation %.3f, and %.3f from the prior\n", from_exact, from_uniform);
    assert_true(from_exact < 0.05 && from_uniform > 0.2);
    chain_free(chain);
    simulated_free(data);
}

static void kept_scores_equal_fresh_ones(void **unused)
{
    (void)unused;
    const int sizes[] = {2, 3, 4, 9, 300};
    for (int k = 0; k < COUNT_OF(sizes); k++) {
        simulated *data =
            simulated_create((simulated_recipe){sizes[k], 30, MAX_RATES, 0.5, 0.002, 0.02, 5});
        simulated_expect_errors(data, 0.05 * (k % 2 == 0));
        data->target->likelihood_weight = 0.6;
        markov_chain *chain = simulated_chain(data, ALL_MOVES, 1);
        chain->beta = 0.8;
        for (int turn = 0; turn < (sizes[k] < 100 ? 100 : 10); turn++) {
            move_slot *slot = &chain->slots[turn % chain->slot_count];
            slot->move->sweep(chain, slot);
            state_scores fresh;
            bf_error err;
            assert_int_equal(target_score(data->target, &chain->state, &fresh, &err), BF_OK);
            assert_true(fabs(chain->scores.posterior - fresh.posterior) < 1e-7);
            assert_true(fresh.likelihood ==
                        0.6 * likelihood_total(chain->likelihood, &chain->state.structure));
        }
        assert_false(tree_identical(&chain->state.tree, &data->truth.tree));
        chain_free(chain);
        simulated_free(data);
    }
}

static void a_new_chain_repeats_an_old_one(void **unused)
{
    (void)unused;
    simulated *data = small_family(12, 60, 2);
    markov_chain *old = simulated_chain(data, "edge_scale spr nni guided_spr", 1);
    run_sweeps(old, 10);
    markov_chain *resumed = simulated_chain(data, "edge_scale spr nni guided_spr", 2);
    chain_load(resumed, &old->state);
    gsl_rng_memcpy(resumed->rng, old->rng);
    run_sweeps(old, 10);
    run_sweeps(resumed, 10);
    assert_true(tree_identical(&old->state.tree, &resumed->state.tree));
    chain_free(old);
    chain_free(resumed);
    simulated_free(data);
}

static void edges_of_length_zero_recover(void **unused)
{
    (void)unused;
    simulated *data = small_family(8, 200, 2);
    const double true_length = tree_length(&data->truth.tree);
    for (int e = 0; e < data->truth.tree.edge_count; e++)
        data->truth.tree.edges[e].length = 0;
    markov_chain *chain = simulated_chain(data, "tree_scale edge_scale nni spr", 1);
    run_sweeps(chain, 30);
    /* One draw would stray too far: the posterior's own spread is a seventh of the length. */
    double mean = 0;
    for (int k = 0; k < 30; k++) {
        run_sweeps(chain, 1);
        mean += tree_length(&chain->state.tree) / 30;
    }
    assert_true(fabs(mean / true_length - 1) < 0.4);
    chain_free(chain);
    simulated_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_prior_with_an_unknown_mean_is_recovered),
        cmocka_unit_test(without_data_the_prior_is_recovered),
        cmocka_unit_test(ranks_of_the_true_tree_are_uniform),
        cmocka_unit_test(four_taxa_match_the_integral),
        cmocka_unit_test(without_data_all_resolutions_are_alike),
        cmocka_unit_test(resolutions_are_visited_by_their_posterior),
        cmocka_unit_test(kept_scores_equal_fresh_ones),
        cmocka_unit_test(a_new_chain_repeats_an_old_one),
        cmocka_unit_test(edges_of_length_zero_recover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
