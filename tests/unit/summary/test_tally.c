#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "core/random.h"
#include "diagnostics/agreement.h"
#include "summary/tally.h"
#include "support/written_samples.h"

#define ROWS "GGGAAACCCA GGGAAACCCA GGGAAACCCA GGGAAACCC-"
#define SHIFTED "GGGAAACCCA GGGAAACCCA GGGAAACCCA GGGAAACC-C"
#define AB "((a:1,b:1):1,c:1,d:1);"
#define AC "((a:1,c:1):1,b:1,d:1);"

static agreement measure(const written_sample *first, const written_sample *second, int runs)
{
    input given = read_sample(first);
    tally *a = tally_of(&given.family, first);
    tally *b = tally_of(&given.family, second);
    agreement result;
    bf_error err;
    assert_int_equal(agreement_measure((const tally *[]){a, b, a}, runs, &result, &err), BF_OK);
    tally_free(a);
    tally_free(b);
    input_free(&given);
    return result;
}

static void equal_frequencies_agree_whatever_the_length(void **unused)
{
    const written_sample brief[] = {{1, ROWS, "<<<...>>>.", AB}, {3, SHIFTED, NULL, AC}, {0}};
    const written_sample longer[] = {{9, SHIFTED, NULL, AC}, {3, ROWS, "<<<...>>>.", AB}, {0}};
    const agreement result = measure(brief, longer, 2);
    (void)unused;
    assert_true(result.pairs == 0 && result.matches == 0 && result.max_split_spread == 0);
    assert_int_equal(result.helix.length, 0);
    assert_int_equal(result.sequence_count, 0);
    assert_int_equal(result.split_count, 2);
}

static void the_disputed_helix_is_named(void **unused)
{
    const written_sample rare[] = {{1, ROWS, "<<<...>>>.", AB}, {3, ROWS, NULL, AB}, {0}};
    const written_sample usual[] = {{3, ROWS, "<<<...>>>.", AB}, {1, ROWS, NULL, AB}, {0}};
    const agreement result = measure(rare, usual, 3);
    (void)unused;
    assert_float_equal(result.pairs, 0.5, 1e-6);
    assert_float_equal(result.mean_pairs, 1 / 3.0, 1e-6);
    assert_true(result.helix.i == 0 && result.helix.j == 8 && result.helix.length == 3);
    assert_true(result.helix.low == 0.25 && result.helix.high == 0.75);
}

static void the_disputed_sequence_and_split_are_found(void **unused)
{
    const agreement result = measure((written_sample[]){{2, ROWS, NULL, AB}, {0}},
                                     (written_sample[]){{2, SHIFTED, NULL, AC}, {0}}, 2);
    (void)unused;
    assert_true(result.pairs == 0);
    assert_float_equal(result.matches, 3.0 / (3 * 10 + 3 * 9), 1e-6);
    assert_int_equal(result.sequence_count, WORST_SEQUENCES);
    assert_int_equal(result.sequences[0].sequence, 3);
    assert_float_equal(result.sequences[0].disagreement, 1 / 9.0, 1e-6);
    assert_float_equal(result.mean_split_spread, 0.70710678, 1e-6);
}

static int count_shifted(const reservoir *kept)
{
    int count = 0;
    for (int k = 0; k < kept->count; k++)
        count += alignment_row(&kept->samples[k].alignment, 3)[8] == GAP;
    return count;
}

static void merged_runs_keep_their_weights(void **unused)
{
    const written_sample runs[][2] = {{{1000, ROWS, "<<<...>>>.", AB}},
                                      {{9000, SHIFTED, NULL, AC}}};
    input given = read_sample(runs[0]);
    bf_error err;
    (void)unused;
    for (int first = 0; first < 2; first++) {
        tally *into = tally_of(&given.family, runs[first]);
        tally *from = tally_of(&given.family, runs[1 - first]);
        assert_int_equal(tally_merge(into, from, &err), BF_OK);
        assert_int_equal(into->samples, 10000);
        assert_int_equal(sparse_counts_at(&into->pairs, 0, 8), 1000);
        assert_int_equal(split_counts_of(&into->splits, (uint64_t[]){0xA}), 9000);
        assert_in_range(into->kept.count, RESERVOIR_MOST / 2, RESERVOIR_MOST);
        assert_float_equal((double)count_shifted(&into->kept) / into->kept.count, 0.9, 0.005);
        tally_free(into);
        tally_free(from);
    }
    input_free(&given);
}

static void links_are_distinct_even_and_bounded(void **unused)
{
    enum { MOST = 45 };
    const char *names[MOST];
    bf_error err;
    (void)unused;
    for (int s = 0; s < MOST; s++)
        names[s] = "ACGU";
    for (int count = 2; count <= MOST; count++) {
        family sequences;
        tally *counts;
        assert_int_equal(family_init(&sequences, count, names, names, &err), BF_OK);
        assert_int_equal(tally_create(&sequences, TALLY_FOR_CHECKS, &counts, &err), BF_OK);
        int seen[MOST][MOST] = {0};
        int partners[MOST] = {0};
        for (int k = 0; k < counts->link_count; k++) {
            const tally_link link = counts->links[k];
            assert_true(link.a < link.b && seen[link.a][link.b]++ == 0);
            partners[link.a]++;
            partners[link.b]++;
        }
        for (int s = 0; s < count; s++)
            assert_int_equal(partners[s], count > MAX_PARTNERS ? MAX_PARTNERS : count - 1);
        tally_free(counts);
        family_free(&sequences);
    }
}

/* Leaves 0 and 1 stay together at one end; the others are shuffled along the stem. */
static void shuffle_caterpillar(tree *self, gsl_rng *rng, int *order)
{
    const int leaves = self->leaves;
    for (int k = 2; k < leaves; k++) {
        const int other = 2 + random_below(rng, k - 1);
        order[k] = order[other];
        order[other] = k;
    }
    tree_disconnect(self);
    tree_connect(self, 0, 0, leaves, 1);
    tree_connect(self, 1, 1, leaves, 1);
    for (int k = 2; k < leaves; k++)
        tree_connect(self, k, order[k], leaves + k - (k + 1 < leaves ? 1 : 2), 1);
    for (int k = 0; k < leaves - 3; k++)
        tree_connect(self, leaves + k, leaves + k, leaves + k + 1, 1);
}

static void rare_splits_are_forgotten_and_common_ones_kept(void **unused)
{
    enum { LEAVES = 128, TREES = 1200 };
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    int order[LEAVES] = {0};
    tree sample;
    split_counts splits;
    bf_error err;
    (void)unused;
    assert_int_equal(tree_init(&sample, LEAVES, &err), BF_OK);
    assert_true(split_counts_init(&splits, LEAVES));
    for (int k = 0; k < TREES; k++) {
        shuffle_caterpillar(&sample, rng, order);
        assert_true(split_counts_add_tree(&splits, &sample));
    }
    assert_in_range(splits.count, 1, MAX_SPLITS); /* of twice as many that were seen */
    assert_int_equal(split_counts_of(&splits, (uint64_t[]){~UINT64_C(3), UINT64_MAX}), TREES);
    split_counts_free(&splits);
    tree_free(&sample);
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_frequencies_agree_whatever_the_length),
        cmocka_unit_test(the_disputed_helix_is_named),
        cmocka_unit_test(the_disputed_sequence_and_split_are_found),
        cmocka_unit_test(merged_runs_keep_their_weights),
        cmocka_unit_test(links_are_distinct_even_and_bounded),
        cmocka_unit_test(rare_splits_are_forgotten_and_common_ones_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
