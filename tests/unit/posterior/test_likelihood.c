#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "kernels/strip_sums.h"
#include "support/pll_twin.h"
#include "support/simulated.h"

static const char *const builds[] = {"portable", "avx2", "best"};

static void assert_near(double value, double wanted, double tolerance)
{
    if (!(fabs(value - wanted) <= tolerance))
        fail_msg("%.12g is not within %g of %.12g", value, tolerance, wanted);
}

static simulated *messy_family(int sequences, int rates)
{
    return simulated_create(
        (simulated_recipe){sequences, 150, rates, 0.2, 0.03, 0.5 / sequences / 4, 7});
}

static double by_libpll(const simulated *data)
{
    double sum = 0;
    for (site_kind kind = 0; kind < SITE_KINDS; kind++) {
        pll_twin twin = pll_twin_create(&data->model.substitution, &data->family, &data->truth,
                                        kind, PLL_ATTRIB_ARCH_CPU);
        sum += pll_twin_log_likelihood(&twin);
        pll_twin_free(&twin);
    }
    return sum;
}

/* Every build, by a single pass and by kept partials at several edges. */
static void assert_likelihood(const simulated *data, double wanted)
{
    for (int b = 0; b < COUNT_OF(builds); b++) {
        setenv("BRAIDFOLD_KERNELS", builds[b], 1);
        likelihood *ours = simulated_likelihood(data);
        assert_near(likelihood_total(ours, &data->truth.structure), wanted, 1e-6);
        partials *kept = likelihood_partials(ours, &data->truth.structure, &data->truth.tree);
        for (int e = 0; e < data->truth.tree.edge_count; e += 1 + e)
            assert_near(partials_total(kept, e), wanted, 1e-6);
        likelihood_free(ours);
    }
}

static void agrees_with_libpll(void **unused)
{
    (void)unused;
    const int sizes[] = {3, 7, 40, 600};
    for (int k = 0; k < 2 * COUNT_OF(sizes); k++) {
        simulated *data = messy_family(sizes[k / 2], k % 2 ? MAX_RATES : 1);
        assert_true(data->family.residues < data->family.count * data->truth.alignment.columns);
        assert_likelihood(data, by_libpll(data));
        simulated_free(data);
    }
}

static void agrees_with_libpll_under_other_options(void **unused)
{
    (void)unused;
    const double shapes[] = {0.1, 2, 100};
    simulated *data = messy_family(6, MAX_RATES);
    for (int k = 0; k < COUNT_OF(shapes); k++) {
        simulated_use_process(
            data, (substitution_options){MAX_RATES, shapes[k], {0.1, 0.2, 0.3, 0.4}, 1.7, 0});
        assert_likelihood(data, by_libpll(data));
    }
    simulated_free(data);
}

static void bad_options_are_refused(void **unused)
{
    (void)unused;
    const struct {
        substitution_options options;
        const char *cause;
    } cases[] = {
        {{3, 1, {0}, 1, 0}, "number of rates"},
        {{4, NAN, {0}, 1, 0}, "gamma shape"},
        {{1, 1, {0}, 0, 0}, "pair speed"},
        {{1, 1, {0.5, 0.5, 0, 0}, 1, 0}, "base frequency"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        bf_error err;
        substitution *process = NULL;
        assert_int_equal(substitution_create(&cases[k].options, &process, &err), BF_ERR_INPUT);
        assert_non_null(strstr(err.message, cases[k].cause));
    }
}

static void list_sites(const state *at, column_pair *columns, column_pair *pairs)
{
    const int count = at->alignment.columns;
    for (int c = 0; c < count; c++) {
        const int other = (c + 1 + 7 * c % (count - 1)) % count;
        columns[c] = (column_pair){c, c};
        pairs[c] = (column_pair){min_int(c, other), max_int(c, other)};
    }
}

enum { MOST_COLUMNS = 1000 };

static void extreme_edges_stay_finite(void **unused)
{
    (void)unused;
    const double lengths[] = {0, 1e-12, 100, 1e300};
    static float messages[MOST_COLUMNS * PAIR_STATES];
    static double logs[MOST_COLUMNS];
    column_pair columns[MOST_COLUMNS];
    column_pair pairs[MOST_COLUMNS];
    simulated *data = messy_family(250, MAX_RATES);
    const int count = data->truth.alignment.columns;
    assert_true(count <= MOST_COLUMNS);
    list_sites(&data->truth, columns, pairs);
    for (int k = 0; k < COUNT_OF(lengths); k++) {
        for (int e = 0; e < data->truth.tree.edge_count; e++)
            data->truth.tree.edges[e].length = lengths[k];
        likelihood *ours = simulated_likelihood(data);
        const double total = likelihood_total(ours, &data->truth.structure);
        assert_true(isfinite(total) && total < 0);
        if (lengths[k] == 100)
            assert_near(total, by_libpll(data), 1e-6);
        const edge_side side = {0, data->truth.tree.edges[0].node[1], true, 499};
        likelihood_messages(ours, side, SITE_PAIR, pairs, count, messages, logs);
        for (int c = 0; c < count * PAIR_STATES; c++)
            assert_true(messages[c] > 0 && messages[c] <= 1 && isfinite(logs[c / PAIR_STATES]));
        likelihood_free(ours);
    }
    simulated_free(data);
}

static void results_do_not_depend_on_the_batch_or_the_memo(void **unused)
{
    (void)unused;
    simulated *data = messy_family(250, MAX_RATES);
    column_pair columns[MOST_COLUMNS];
    column_pair pairs[MOST_COLUMNS];
    double together[MOST_COLUMNS];
    list_sites(&data->truth, columns, pairs);
    likelihood *first = simulated_likelihood(data), *second = simulated_likelihood(data);
    likelihood_pairs(first, pairs, data->truth.alignment.columns, together);
    for (int c = 0; c < data->truth.alignment.columns; c += 5) {
        double alone;
        likelihood_pairs(second, &pairs[c], 1, &alone);
        assert_true(alone == together[c]);
    }
    likelihood_columns(first);
    const double total = likelihood_total(first, &data->truth.structure);
    assert_true(total == likelihood_total(second, &data->truth.structure));
    assert_true(total == likelihood_total(second, &data->truth.structure));
    likelihood_free(first);
    likelihood_free(second);
    simulated_free(data);
}

static void column_keys_agree_and_tell_columns_apart(void **unused)
{
    (void)unused;
    simulated *data = messy_family(3, 1);
    alignment *table = &data->truth.alignment;
    const uint32_t factors[] = {0x9e3779b9, 0x85ebca6b, 0xc2b2ae35,
                                0x27d4eb2f, 0x165667b1, 0x2545f491};
    for (; table->columns > 0; table->columns /= 3) {
        uint64_t portable[MOST_COLUMNS], best[MOST_COLUMNS];
        strip_sums_for(CPU_PORTABLE)->column_keys(table, factors, portable);
        strip_sums_for(cpu_best_level())->column_keys(table, factors, best);
        assert_memory_equal(portable, best, sizeof *best * (size_t)table->columns);
        for (int c = 0; c < table->columns; c++)
            for (int other = 0; other < c; other++)
                assert_true(best[c] != best[other]);
    }
    simulated_free(data);
}

/* Slides some residue into a gap beside it. */
static void slide_residue(alignment *columns, gsl_rng *rng)
{
    for (;;) {
        int16_t *cells = alignment_row(columns, random_below(rng, columns->rows)) +
                         random_below(rng, columns->columns - 1);
        if ((cells[0] == GAP) != (cells[1] == GAP)) {
            const int16_t first = cells[0];
            cells[0] = cells[1];
            cells[1] = first;
            return;
        }
    }
}

static void caches_follow_every_change(void **unused)
{
    (void)unused;
    simulated *data = messy_family(9, MAX_RATES);
    simulated_expect_errors(data, 0.05);
    state *at = &data->truth;
    gsl_rng *rng = random_create(&data->family.memory, 1, 0);
    likelihood *used = simulated_likelihood(data);
    for (int k = 0; k < 90; k++) {
        const int column = random_below(rng, at->structure.length);
        if (k % 3 == 0)
            slide_residue(&at->alignment, rng);
        else if (k % 3 == 1)
            at->tree.edges[random_below(rng, at->tree.edge_count)].length = random_unit(rng);
        else if (at->structure.partner[column] != UNPAIRED)
            structure_unpair(&at->structure, column);
        likelihood_use_tree(used, &at->tree);
        likelihood_use_alignment(used, &at->alignment);
        likelihood *fresh = simulated_likelihood(data);
        const double wanted = likelihood_total(fresh, &at->structure);
        assert_true(likelihood_total(used, &at->structure) == wanted);
        partials *kept = likelihood_partials(used, &at->structure, &at->tree);
        const int edge = random_below(rng, at->tree.edge_count);
        assert_near(partials_total(kept, edge), wanted, 1e-9);
        const tree_edge focus = at->tree.edges[edge];
        partials_prepare_curve(kept, focus.node[0], focus.node[1]);
        assert_near(partials_curve(kept, focus.length), wanted, 1e-9);
        partials_release(kept);
        likelihood_free(fresh);
    }
    likelihood_free(used);
    simulated_free(data);
}

/* The log likelihoods of the columns, then of the pairs, from only some of the rows. */
static void logs_of_rows(const simulated *data, const bool *included, const column_pair *pairs,
                         double *logs)
{
    const alignment *all = &data->truth.alignment;
    alignment some;
    bf_error err;
    assert_int_equal(alignment_init(&some, all->rows, all->columns, &err), BF_OK);
    alignment_copy(&some, all);
    for (int row = 0; row < all->rows; row++)
        for (int c = 0; c < all->columns && !included[row]; c++)
            alignment_row(&some, row)[c] = GAP;
    likelihood *ours = simulated_likelihood(data);
    likelihood_use_alignment(ours, &some);
    memcpy(logs, likelihood_columns(ours), sizeof *logs * (size_t)all->columns);
    likelihood_pairs(ours, pairs, all->columns, logs + all->columns);
    likelihood_free(ours);
    alignment_free(&some);
}

enum { FEW_LEAVES = 3 };

/* The likelihood of a column, or of a pair of them, if some of its cells are left out. */
static double likelihood_without(const simulated *data, column_pair site, unsigned left_out)
{
    alignment cells;
    bf_error err;
    assert_int_equal(alignment_init(&cells, FEW_LEAVES, 2, &err), BF_OK);
    cells.columns = 2;
    for (int k = 0; k < 2 * FEW_LEAVES; k++) {
        const int16_t *row = alignment_row(&data->truth.alignment, k % FEW_LEAVES);
        alignment_row(&cells, k % FEW_LEAVES)[k / FEW_LEAVES] =
            (int16_t)(left_out >> k & 1 ? GAP : row[k < FEW_LEAVES ? site.left : site.right]);
    }
    likelihood *ours = simulated_likelihood(data);
    likelihood_use_alignment(ours, &cells);
    double value = likelihood_columns(ours)[0];
    if (site.left != site.right)
        likelihood_pairs(ours, &(column_pair){0, 1}, 1, &value);
    likelihood_free(ours);
    alignment_free(&cells);
    return exp(value);
}

/* A base that is an error says nothing, as a gap does, and is each of the four equally often. So
 * the likelihood is a sum over the sets of errors, of likelihoods without any. */
static void errors_at_the_leaves_are_summed_out(void **unused)
{
    (void)unused;
    const double error = 0.3;
    for (int k = 0; k < 8; k++) {
        const simulated_recipe recipe = {FEW_LEAVES, 20, k & 1 ? MAX_RATES : 1, 0.3, 0, 0, 7};
        const column_pair site = {k, k & 2 ? k : 19 - k};
        const int cells = site.left == site.right ? FEW_LEAVES : 2 * FEW_LEAVES;
        simulated *data = simulated_create(recipe);
        double sum = 0;
        for (unsigned wrong = 0; wrong < 1U << cells; wrong++) {
            const int count = __builtin_popcount(wrong);
            sum += pow(error / 4, count) * pow(1 - error, cells - count) *
                   likelihood_without(data, site, wrong);
        }
        simulated_expect_errors(data, error);
        assert_near(log(likelihood_without(data, site, 0)), log(sum), 1e-9);
        likelihood *ours = simulated_likelihood(data);
        assert_likelihood(data, likelihood_total(ours, &data->truth.structure));
        likelihood_free(ours);
        simulated_free(data);
    }
}

static double log_dot(const float *a, const float *b, int width)
{
    double sum = 0;
    for (int k = 0; k < width; k++)
        sum += (double)a[k] * b[k];
    return log(sum);
}

enum { MESSAGE_LEAVES = 12 };

static void assert_messages(const simulated *data, likelihood *ours, int edge, int max_nodes)
{
    static float by_column[2][MOST_COLUMNS * PAIR_STATES], by_pair[2][MOST_COLUMNS * PAIR_STATES];
    static double logs[3][2 * MOST_COLUMNS];
    const tree *phylogeny = &data->truth.tree;
    const int count = data->truth.alignment.columns,
              width = data->target->substitution->sites[SITE_COLUMN].width;
    column_pair columns[MOST_COLUMNS];
    column_pair pairs[MOST_COLUMNS];
    double own[2][MOST_COLUMNS];
    bool included[3][MESSAGE_LEAVES] = {0}; /* on each side, and on both */
    list_sites(&data->truth, columns, pairs);
    for (int end = 0; end < 2; end++) {
        const edge_side side = {edge, phylogeny->edges[edge].node[end], end == edge % 2, max_nodes};
        tree_step steps[2 * MESSAGE_LEAVES];
        const int nodes = tree_walk(phylogeny, side.node, edge, steps);
        for (int k = 0; k < nodes && k < max_nodes; k++)
            if (steps[k].node < phylogeny->leaves)
                included[end][steps[k].node] = included[2][steps[k].node] = true;
        logs_of_rows(data, included[end], pairs, logs[end]);
        likelihood_messages(ours, side, SITE_COLUMN, columns, count, by_column[end], own[0]);
        likelihood_messages(ours, side, SITE_PAIR, pairs, count, by_pair[end], own[1]);
        for (int k = 0; k < count; k++) {
            assert_near(own[0][k], logs[end][k], 1e-9);
            assert_near(own[1][k], logs[end][count + k], 1e-9);
        }
    }
    logs_of_rows(data, included[2], pairs, logs[2]);
    for (int k = 0, p = count; k < count; k++, p++) {
        assert_near(log_dot(by_column[0] + k * width, by_column[1] + k * width, width),
                    logs[2][k] - logs[0][k] - logs[1][k], 1e-4);
        assert_near(
            log_dot(by_pair[0] + k * PAIR_STATES, by_pair[1] + k * PAIR_STATES, PAIR_STATES),
            logs[2][p] - logs[0][p] - logs[1][p], 5e-3);
    }
}

static void messages_give_the_odds_of_joining_two_sides(void **unused)
{
    (void)unused;
    for (int k = 0; k < 4 * COUNT_OF(builds); k++) {
        setenv("BRAIDFOLD_KERNELS", builds[k / 4], 1);
        simulated *data = messy_family(k & 2 ? 2 : MESSAGE_LEAVES, k & 1 ? MAX_RATES : 1);
        simulated_expect_errors(data, k % 3 * 0.05);
        for (int e = 0; e < data->truth.tree.edge_count; e++)
            data->truth.tree.edges[e].length += 0.05;
        likelihood *ours = simulated_likelihood(data);
        for (int e = 0; e < data->truth.tree.edge_count; e += 3)
            assert_messages(data, ours, e, e % 4 < 2 ? 2 * MESSAGE_LEAVES - 1 : 7);
        likelihood_free(ours);
        simulated_free(data);
    }
}

static void a_pair_of_gap_columns_says_nothing(void **unused)
{
    (void)unused;
    simulated *data = messy_family(5, 1);
    likelihood *ours = simulated_likelihood(data);
    float message[PAIR_STATES];
    double logs[PRUNE_BLOCK];
    const edge_side side = {0, data->truth.tree.edges[0].node[1], false, 9};
    likelihood_messages(ours, side, SITE_PAIR, &(column_pair){GAP, GAP}, 1, message, logs);
    assert_near(logs[0], 0, 1e-5);
    for (int k = 0; k < PAIR_STATES; k++)
        assert_near(message[k], 1, 1e-5);
    likelihood_free(ours);
    simulated_free(data);
}

/* Substitutions in a unit of length at equilibrium, from the diagonalised rate matrix. */
static double mean_rate(substitution_options options, site_kind kind)
{
    substitution *process = NULL;
    bf_error err;
    assert_int_equal(substitution_create(&options, &process, &err), BF_OK);
    const site_process *site = &process->sites[kind];
    const prune_spectrum *spectrum = &site->spectrum;
    double sum = 0;
    for (int first = 0; first < site->width; first += site->states)
        for (int i = 0; i < site->states; i++)
            for (int k = 0; k < site->states; k++)
                sum -= site->equilibrium[first + i] * spectrum->right[k * site->width + first + i] *
                       spectrum->values[first + k] * spectrum->left[i * site->width + first + k];
    substitution_free(process);
    return sum;
}

static void an_edge_of_length_one_brings_one_substitution(void **unused)
{
    (void)unused;
    const substitution_options pfold = {.rates = 1, .pair_speed = 1};
    const substitution_options adjusted = {MAX_RATES, 0.6, {0.4, 0.1, 0.3, 0.2}, 1, 0};
    assert_near(mean_rate(pfold, SITE_COLUMN), 1, 5e-4);
    assert_near(mean_rate(adjusted, SITE_COLUMN), 1, 5e-4);
    assert_near(mean_rate(pfold, SITE_PAIR), 1.162, 5e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_libpll),
        cmocka_unit_test(agrees_with_libpll_under_other_options),
        cmocka_unit_test(an_edge_of_length_one_brings_one_substitution),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(extreme_edges_stay_finite),
        cmocka_unit_test(results_do_not_depend_on_the_batch_or_the_memo),
        cmocka_unit_test(column_keys_agree_and_tell_columns_apart),
        cmocka_unit_test(caches_follow_every_change),
        cmocka_unit_test(errors_at_the_leaves_are_summed_out),
        cmocka_unit_test(messages_give_the_odds_of_joining_two_sides),
        cmocka_unit_test(a_pair_of_gap_columns_says_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
