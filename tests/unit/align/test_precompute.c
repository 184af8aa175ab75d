/* The precomputed data, and the first states that are drawn from it. */
#include <math.h>
#include <stdio.h>

#include "align/neighbour_join.h"
#include "align/precompute.h"
#include "core/alphabet.h"
#include "core/sparse_build.h"
#include "mcmc/start_state.h"
#include "support/alignments.h"
#include "support/format_checks.h"

static const char ancestor[] = "GGCGCAGAAAUGCGCCAAUAACUGGCAUUCGUGCCAGAUA";
static const char its_fold[] = "((((((....)))))).....((((((....))))))...";

/* Substitutions that keep the pairs, and half as many deletions of unpaired bases. */
static void mutate(char *row, double rate, gsl_rng *rng)
{
    int open[sizeof ancestor] = {0}, depth = 0;
    for (int i = 0; ancestor[i] != '\0'; i++) {
        row[i] = random_unit(rng) < rate ? "ACGU"[random_below(rng, BASES)] : ancestor[i];
        if (its_fold[i] == '(')
            open[depth++] = i;
        else if (its_fold[i] == ')')
            row[i] = "UGCA"[mask_base(mask_of_letter(row[open[--depth]]))];
        else if (random_unit(rng) < rate / 2)
            row[i] = '-';
    }
}

static input mutants(int count, double rate)
{
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    char *text = POOL_NEW(&memory, char, count *(sizeof ancestor + 16)), *end = text;
    for (int s = 0; s < count; s++) {
        end += sprintf(end, "\n>s%d\n", s);
        mutate(end, rate, rng);
        end += strlen(ancestor);
    }
    const input made = input_of(text);
    pool_free(&memory);
    return made;
}

static precomputed_data precomputed_of(const input *source, int threads)
{
    bf_error err = {0};
    precomputed_data made;
    assert_ok(
        precompute(&source->family, &source->knowledge, (workers){.threads = threads}, &made, &err),
        &err);
    return made;
}

static void assert_sums_hold(const precomputed_data *made, const family *sequences)
{
    double weights = 0;
    for (int s = 0; s < sequences->count; s++) {
        const precomputed_sequence *own = &made->sequences[s];
        double links = 0;
        for (const sequence_pair *link = made->links; link < made->links + made->link_count; link++)
            links += link->a == s || link->b == s ? link->weight : 0;
        assert_float_equal(links, 1, 1e-6);
        for (int i = 0; i < sequences->sequences[s].length; i++)
            assert_true(own->opens[i] >= 0 && own->opens[i] + own->closes[i] <= 1.000001F);
        weights += own->weight;
    }
    assert_float_equal(weights, 1, 1e-6);
    for (const sequence_pair *link = made->links; link < made->links + made->link_count; link++) {
        assert_true(link->a < link->b && link->distance >= 0 && link->distance <= 2);
        assert_int_equal(link->matches.rows, sequences->sequences[link->a].length);
        for (int i = 0; i < link->matches.rows; i++)
            assert_true(sparse_row_sum(&link->matches, i) <= 1.0001F);
    }
}

/* The mean probability of the matches that the true alignment has. */
static double belief_in_truth(const precomputed_data *made, const alignment *truth)
{
    double sum = 0, count = 0;
    for (const sequence_pair *link = made->links; link < made->links + made->link_count; link++) {
        for (int c = 0; c < truth->columns; c++) {
            const int i = alignment_row(truth, link->a)[c], j = alignment_row(truth, link->b)[c];
            sum += i != GAP && j != GAP ? sparse_at(&link->matches, i, j) : 0;
            count += i != GAP && j != GAP;
        }
    }
    return sum / count;
}

static void finds_the_true_matches_in_families_of_any_size(void **unused)
{
    static const int counts[] = {2, 3, 8, 50};
    (void)unused;
    for (int k = 0; k < COUNT_OF(counts); k++) {
        input source = mutants(counts[k], 0.15);
        precomputed_data made = precomputed_of(&source, 1);
        assert_sums_hold(&made, &source.family);
        assert_true(belief_in_truth(&made, &source.state.alignment) > 0.75);
        assert_true(made.compared_count <= 16 * counts[k]);
        precomputed_free(&made);
        input_free(&source);
    }
}

static void copes_with_copies_fragments_and_unknown_bases(void **unused)
{
    (void)unused;
    input copies = mutants(4, 0), odd = input_of(">a\nA\n>b\nNNNNNNNN\n>c\nGGGGCAAAAGCCCCRY\n");
    precomputed_data of_copies = precomputed_of(&copies, 1), of_odd = precomputed_of(&odd, 1);
    assert_float_equal(of_copies.effective_count, 1, 1e-6);
    assert_float_equal(of_copies.distinct_count, 1, 1e-6);
    assert_true(of_odd.effective_count > 1.9);
    assert_sums_hold(&of_copies, &copies.family);
    assert_sums_hold(&of_odd, &odd.family);
    precomputed_free(&of_copies);
    precomputed_free(&of_odd);
    input_free(&copies);
    input_free(&odd);
}

/* Two copies of one sequence, of which `longer` has random letters in its middle. Both are given
 * as unpaired, to spare the folding. */
static input with_insertion(int flank, int inserted, int longer)
{
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    const int length = 2 * flank + inserted;
    char *letters = POOL_NEW(&memory, char, length), *dots = POOL_NEW(&memory, char, length);
    char *text = POOL_NEW(&memory, char, 4 * length + 64), *end = text;
    for (int i = 0; i < length; i++) {
        letters[i] = "ACGU"[random_below(rng, BASES)];
        dots[i] = '.';
    }
    for (int s = 0; s < 2; s++) {
        const int start = flank + (s == longer ? inserted : 0);
        end += sprintf(end, ">s%d\n%.*s%.*s\n%.*s #FS\n", s, start, letters, flank,
                       letters + flank + inserted, start + flank, dots);
    }
    const input made = input_of(text);
    pool_free(&memory);
    return made;
}

/* Within the gap, the true alignment lags behind others by more than a double can hold. */
static void matches_on_both_sides_of_a_huge_insertion(void **unused)
{
    enum { FLANK = 500, INSERTED = 1500, FRAYED = 40 };
    (void)unused;
    for (int longer = 0; longer < 2; longer++) {
        input source = with_insertion(FLANK, INSERTED, longer);
        precomputed_data made = precomputed_of(&source, 1);
        const sparse_matrix *matches = &made.links[0].matches;
        double all = 0, right = 0;
        for (int i = 0; i < matches->rows; i++)
            all += sparse_row_sum(matches, i);
        for (int i = 0; i < 2 * FLANK; i++) {
            const int moved = i < FLANK ? i : i + INSERTED;
            right += longer == 0 ? sparse_at(matches, moved, i) : sparse_at(matches, i, moved);
        }
        assert_true(all <= 2 * FLANK + 0.01 && right > 2 * FLANK - FRAYED);
        precomputed_free(&made);
        input_free(&source);
    }
}

/* Of a pair from the 5' overhang that the first sequence of a large family alone has. */
static float coverage_of_overhang(double *weight)
{
    enum { COUNT = 40, RECORD = sizeof ancestor + 16 };
    char text[(COUNT + 1) * RECORD], *end = text;
    for (int s = 0; s < COUNT; s++) {
        end += sprintf(end, ">s%d\n%s%s\n", s, s == 0 ? "UCUCUCUCUC" : "", ancestor);
        end[-2 - s % 20] = 'N';
    }
    input source = input_of(text);
    bf_error err = {0};
    precomputed_data made;
    assert_ok(precompute(&source.family, NULL, (workers){.threads = 1}, &made, &err), &err);
    const float coverage = pair_coverage(&made.sequences[0], 3, 30);
    *weight = made.sequences[0].weight;
    precomputed_free(&made);
    input_free(&source);
    return coverage;
}

static void one_overhanging_row_cannot_count_as_the_family(void **unused)
{
    double weight = 0;
    (void)unused;
    const float bounded = coverage_of_overhang(&weight);
    assert_true(weight / bounded < 0.5);
}

static void threads_change_nothing(void **unused)
{
    (void)unused;
    input source = mutants(20, 0.3);
    precomputed_data one = precomputed_of(&source, 1), three = precomputed_of(&source, 3);
    assert_int_equal(one.compared_count, three.compared_count);
    for (int k = 0; k < one.compared_count; k++) {
        const sparse_matrix *first = &one.compared[k].matches, *second = &three.compared[k].matches;
        assert_int_equal(sparse_entries(first), sparse_entries(second));
        assert_memory_equal(first->value, second->value,
                            sizeof(float) * (size_t)sparse_entries(first));
    }
    precomputed_free(&one);
    precomputed_free(&three);
    input_free(&source);
}

static void neighbour_joining_recovers_an_additive_tree(void **unused)
{
    /* ((0:1, 2:2):3, (1:4, 3:5)) */
    double distances[] = {0, 8, 3, 9, 8, 0, 9, 9, 3, 9, 0, 10, 9, 9, 10, 0};
    const double leaf_edges[] = {1, 4, 2, 5};
    bf_error err = {0};
    tree joined;
    (void)unused;
    assert_ok(tree_init(&joined, 4, &err), &err);
    assert_ok(neighbour_join(distances, &joined, &err), &err);
    assert_float_equal(tree_length(&joined), 15, 1e-9);
    for (int leaf = 0; leaf < 4; leaf++)
        assert_float_equal(joined.edges[joined.nodes[leaf].edge[0]].length, leaf_edges[leaf], 1e-9);
    tree_free(&joined);
}

/* Replays the joins, each of which made the next inner node, against a search of all pairs. */
static void every_join_is_of_the_nearest_neighbours(void **unused)
{
    enum { LEAVES = 90, NODES = 2 * LEAVES - 2 };
    static double used[LEAVES * LEAVES], between[NODES][NODES];
    bool active[NODES] = {false};
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    bf_error err = {0};
    tree joined;
    (void)unused;
    for (int a = 0; a < LEAVES; a++) {
        active[a] = true;
        for (int b = 0; b < a; b++)
            used[a * LEAVES + b] = used[b * LEAVES + a] = between[a][b] = between[b][a] =
                random_unit(rng) + 0.1 * (a % 7 + b % 7);
    }
    assert_ok(tree_init(&joined, LEAVES, &err), &err);
    assert_ok(neighbour_join(used, &joined, &err), &err);
    for (int parent = LEAVES; parent < NODES; parent++) {
        double remote[NODES] = {0}, least = INFINITY;
        for (int a = 0; a < parent; a++)
            for (int b = 0; b < parent; b++)
                remote[a] += active[b] ? between[a][b] / (NODES - parent) : 0;
        for (int a = 0; a < parent; a++)
            for (int b = 0; active[a] && b < a; b++)
                least = active[b] ? fmin(least, between[a][b] - remote[a] - remote[b]) : least;
        const int a = tree_across(&joined, 2 * (parent - LEAVES), parent);
        const int b = tree_across(&joined, 2 * (parent - LEAVES) + 1, parent);
        assert_true(active[a] && active[b] &&
                    between[a][b] - remote[a] - remote[b] < least + 1e-12);
        for (int c = 0; c < parent; c++)
            between[parent][c] = between[c][parent] =
                (between[a][c] + between[b][c] - between[a][b]) / 2;
        active[a] = active[b] = false;
        active[parent] = true;
    }
    tree_free(&joined);
    pool_free(&memory);
}

static state draw(const start_options *options, gsl_rng *rng)
{
    bf_error err = {0};
    state drawn;
    assert_ok(state_init(&drawn, options->family->count, 3 * options->family->longest, &err), &err);
    assert_ok(start_state(options, rng, &drawn, &err), &err);
    assert_int_equal(drawn.structure.length, drawn.alignment.columns);
    for (int e = 0; e < drawn.tree.edge_count; e++)
        assert_true(drawn.tree.edges[e].length > 0);
    for (int c = 0; c < drawn.structure.length; c++)
        if (drawn.structure.partner[c] > c)
            assert_false(structure_crosses(&drawn.structure, c, drawn.structure.partner[c],
                                           drawn.structure.page[c]));
    return drawn;
}

static void runs_start_apart(void **unused)
{
    enum { DRAWS = 8 };
    pool memory = {0};
    (void)unused;
    input source = mutants(8, 0.15);
    precomputed_data made = precomputed_of(&source, 1);
    const start_options options = {.family = &source.family, .precomputed = &made};
    state best = draw(&options, NULL);
    assert_true(structure_pair_count(&best.structure) >= 8);
    int alignments = 0, structures = 0, trees = 0;
    for (int k = 0; k < DRAWS; k++) {
        state drawn = draw(&options, random_create(&memory, 1, (uint64_t)k));
        alignments += !alignment_equal(&drawn.alignment, &best.alignment);
        structures +=
            structure_pair_count(&drawn.structure) != structure_pair_count(&best.structure);
        trees += tree_length(&drawn.tree) != tree_length(&best.tree);
        state_free(&drawn);
    }
    assert_true(alignments >= DRAWS / 2 && structures >= 2 && trees == DRAWS);
    state_free(&best);
    precomputed_free(&made);
    input_free(&source);
    pool_free(&memory);
}

static void given_parts_and_constraints_are_kept(void **unused)
{
    (void)unused;
    input source = input_of("# STOCKHOLM 1.0\n#=GF NH ((a:1,c:1):1,(b:1,d:1):1);\n"
                            "a GGGGCAAAAGCCCC-\nb -GGGGCAAAAGCCCC\nc GGGGCAAAAGCCCC-\n"
                            "d GGGGCAAAAGCCCC-\n#=GC SS_cons ..(.........)..\n//\n");
    precomputed_data made = precomputed_of(&source, 1);
    start_options options = {&source.family, &made,    &source.knowledge,
                             &source.state,  PART_ALL, NULL};
    state all = draw(&options, NULL);
    assert_true(alignment_equal(&all.alignment, &source.state.alignment));
    assert_true(structure_equal(&all.structure, &source.state.structure));
    assert_true(tree_length(&all.tree) == tree_length(&source.state.tree));

    char rule[] = "x.............";
    int partners[sizeof rule];
    memset(partners, UNPAIRED, sizeof partners);
    source.knowledge.sequences[3] = (sequence_knowledge){.rule = rule, .rule_partner = partners};
    options.given_parts = PART_TOPOLOGY;
    state shaped = draw(&options, NULL);
    assert_string_equal(describe_pairs(shaped.structure.partner, shaped.structure.length),
                        ".((((....)))).");
    assert_memory_equal(shaped.tree.nodes, all.tree.nodes, 6 * sizeof *all.tree.nodes);
    assert_true(tree_length(&shaped.tree) < 0.1);
    state_free(&all);
    state_free(&shaped);
    precomputed_free(&made);
    input_free(&source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_true_matches_in_families_of_any_size),
        cmocka_unit_test(copes_with_copies_fragments_and_unknown_bases),
        cmocka_unit_test(matches_on_both_sides_of_a_huge_insertion),
        cmocka_unit_test(one_overhanging_row_cannot_count_as_the_family),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(neighbour_joining_recovers_an_additive_tree),
        cmocka_unit_test(every_join_is_of_the_nearest_neighbours),
        cmocka_unit_test(runs_start_apart),
        cmocka_unit_test(given_parts_and_constraints_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
