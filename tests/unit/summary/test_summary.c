#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "summary/summary.h"
#include "support/written_samples.h"

typedef struct {
    input given;
    summary result;
} fixture;

static int set_up(void **context)
{
    *context = test_calloc(1, sizeof(fixture));
    return 0;
}

static int tear_down(void **context)
{
    fixture *self = *context;
    summary_free(&self->result);
    input_free(&self->given);
    test_free(self);
    return 0;
}

/* `known` is FASTA with constraints, or null. */
static const summary *summarize(void **context, const written_sample *samples,
                                summary_options options, const char *known)
{
    fixture *self = *context;
    bf_error err;
    summary_free(&self->result);
    input_free(&self->given);
    if (known == NULL)
        self->given = read_sample(samples);
    else if (input_parse(known, "known", NULL, &self->given, &err) != BF_OK)
        fail_msg("%s", err.message);
    options.knowledge = &self->given.knowledge;
    tally *counts = tally_of(&self->given.family, samples);
    assert_int_equal(summary_build(counts, &options, &self->result, &err), BF_OK);
    tally_free(counts);
    return &self->result;
}

static void assert_row(const summary *result, int row, const char *expected)
{
    char text[256];
    alignment_row_text(&result->alignment, result->family, row, text);
    assert_string_equal(text, expected);
}

static void pairs_are_projected_on_each_sequence(void **context)
{
    const char *rows = "GGGAAAACCC GGAAAAACCC -GGAAAACCC";
    const written_sample samples[] = {{3, rows, "<<<....>>>", NULL}, {1, rows, NULL, NULL}, {0}};
    const summary *result = summarize(context, samples, summary_defaults(), NULL);
    assert_brackets(&result->structures[0], "(((....)))");
    assert_brackets(&result->structures[1], "((......))"); /* A and C cannot pair */
    assert_brackets(&result->structures[2], "((....)).");
    assert_brackets(&result->consensus, "(((....)))");
    assert_true(pair_probability(&result->pairs[1], 2, 7) == 0.75);
    assert_int_equal(result->pairs[2].count, 2);
    assert_true(pair_probability(&result->column_pairs, 0, 9) == 0.75);
}

static void the_threshold_is_the_same_for_a_helix_that_crosses(void **context)
{
    const char *rows = "GGGGAGGGACCCCACCCAGGGAAACCC GGGGAGGGACCCCACCCAGGGAAACCC";
    const written_sample samples[] = {{3, rows, "<<<<.....>>>>..............", NULL},
                                      {1, rows, "<<<<.AAA.>>>>.aaa.<<<...>>>", NULL},
                                      {0}};
    summary_options options = summary_defaults();
    options.pair_threshold = 0.24;
    const summary *result = summarize(context, samples, options, NULL);
    assert_brackets(&result->structures[0], "((((.[[[.)))).]]].(((...)))");
    assert_brackets(&result->consensus, "((((.[[[.)))).]]].(((...)))");
    options.pair_threshold = 0.26;
    result = summarize(context, samples, options, NULL);
    assert_brackets(&result->structures[0], "((((.....))))..............");
    assert_brackets(&result->consensus, "((((.....))))..............");
}

static void precomputed_matches_can_tip_a_close_call(void **context)
{
    const written_sample samples[] = {{5, "AC A-", NULL, NULL}, {4, "AC -A", NULL, NULL}, {0}};
    sequence_pair link = {0, 1, 1, 0, {2, (int[]){0, 0, 1}, (int16_t[]){0}, (float[]){1}}};
    summary_options options = summary_defaults();
    assert_row(summarize(context, samples, options, NULL), 1, "A-");
    options.precomputed = &(precomputed_data){.compared = &link, .compared_count = 1};
    assert_row(summarize(context, samples, options, NULL), 1, "-A");
}

/* No sample has both gaps in their likelier place. */
static void both_decoders_join_the_best_parts(void **context)
{
    const written_sample samples[] = {{4, "ACGGGUA A-GGGU-", NULL, NULL},
                                      {4, "ACGGGUA -AGGG-U", NULL, NULL},
                                      {1, "ACGGGUA A-GG-GU", NULL, NULL},
                                      {0}};
    summary_options options = summary_defaults();
    for (options.decoding = DECODE_ACCURACY; options.decoding <= DECODE_COLUMNS;
         options.decoding++) {
        const summary *result = summarize(context, samples, options, NULL);
        assert_row(result, 1, "A-GGG-U");
        assert_float_equal(result->confidence[1][0], 5 / 9.0, 1e-6);
        assert_float_equal(result->confidence[1][1], 1, 1e-6);
        assert_float_equal(result->confidence[0][1], 5 / 9.0, 1e-6); /* faces a gap */
        assert_float_equal(result->confidence[0][5], 4 / 9.0, 1e-6);
    }
}

static void a_gap_factor_leaves_doubtful_residues_unaligned(void **context)
{
    const written_sample samples[] = {
        {3, "GGACC GGUCC", NULL, NULL}, {2, "GGA-CC GG-UCC", NULL, NULL}, {0}};
    summary_options options = summary_defaults();
    assert_int_equal(summarize(context, samples, options, NULL)->alignment.columns, 5);
    options.gap_factor = 4;
    assert_int_equal(summarize(context, samples, options, NULL)->alignment.columns, 6);
}

static void fixed_parts_come_back_as_given(void **context)
{
    const written_sample rigid[] = {{2, "A-AAAAA-A -CAAAAAC-", "<<A.>a.>.", NULL}, {0}};
    summary_options options = summary_defaults();
    options.fixed = PART_ALIGNMENT | PART_STRUCTURE;
    options.gap_factor = 4;
    const summary *result = summarize(context, rigid, options, NULL);
    assert_row(result, 0, "A-AAAAA-A");
    assert_row(result, 1, "-CAAAAAC-");
    assert_brackets(&result->consensus, "(([.)].).");
    assert_brackets(&result->structures[0], ".(..)..");

    const written_sample sliding[] = {{2, "AGAAAC- -GAAACU", ".<...>.", NULL},
                                      {1, "AGAAA--C- -GA--AACU", ".<.....>.", NULL},
                                      {0}};
    options = summary_defaults();
    options.fixed = PART_STRUCTURE;
    assert_brackets(&summarize(context, sliding, options, NULL)->consensus, ".(...).");
}

static void no_structure_breaks_what_the_user_knows(void **context)
{
    const written_sample samples[] = {
        {1, "GGGAAAACCCAAU GGGAAAACCCAAU GGGAAAACCCAAU GGGAAAACCCAAU", "<<<....>>>...", NULL}, {0}};
    const summary *result = summarize(context, samples, summary_defaults(),
                                      ">a\nGGGAAAACCCAAU\n(.[.{..).]..} #FS\n"
                                      ">b\nGGGAAAACCCAAU\n.x........... #S\n"
                                      ">c\nGGGAAAACCCAAU\n(.......).... #S\n"
                                      ">d\nGGGAAAACCCAAU\n...x.xx.....> #S\n");
    assert_int_equal(structure_pair_count(&result->structures[0]), 3);
    assert_memory_equal(result->structures[0].partner,
                        ((int[]){7, -1, 9, -1, 12, -1, -1, 0, -1, 2, -1, -1, 4}), 13 * sizeof(int));
    assert_int_equal(structure_pair_count(&result->nested[0]), 1);
    assert_brackets(&result->structures[1], "(.(....).)...");
    assert_brackets(&result->structures[2], "(.(....))....");
    assert_true(pair_probability(&result->pairs[2], 0, 8) == 1);
    assert_brackets(&result->structures[3], "(((.[..)))..]");
    assert_int_not_equal(result->nested[3].partner[12], UNPAIRED);
}

static void rival_folds_differ_by_helices_not_by_ends(void **context)
{
    const char *rows = "GGGGAAACCCCAAAGGGG GGGGAAACCCCAAAGGGG";
    const written_sample samples[] = {{12, rows, ".......<<<<...>>>>", NULL},
                                      {16, rows, "<<<<...>>>>.......", NULL},
                                      {12, rows, "<<<.....>>>.......", NULL},
                                      {0}};
    const summary *result = summarize(context, samples, summary_defaults(), NULL);
    assert_int_equal(result->fold_count, 2);
    assert_float_equal(result->folds[0].probability, 0.7, 1e-6);
    assert_brackets(&result->folds[0].consensus, "((((...)))).......");
    assert_brackets(&result->folds[1].structures[1], ".......((((...))))");

    result = summarize(context, samples + 1, summary_defaults(), NULL);
    assert_int_equal(result->fold_count, 1);
    assert_true(result->folds[0].probability == 1);
}

static void the_tree_has_majority_splits_and_the_network_the_rest(void **context)
{
    const char *rows = "A A A A A";
    const written_sample samples[] = {{15, rows, NULL, "((a:1,b:1):2,c:1,(d:1,e:1):1);"},
                                      {12, rows, NULL, "((a:1,b:1):1.25,d:1,(c:1,e:1):1);"},
                                      {3, rows, NULL, "((a:11,c:1):1,e:1,(d:1,b:1):1);"},
                                      {0}};
    summary_options options = summary_defaults();
    const summary *result = summarize(context, samples, options, NULL);
    assert_int_equal(result->split_count, 5 + 5);
    assert_true(result->splits[5].side[0] == 0x1C && result->splits[5].probability == 0.9);

    const clade *nodes = result->tree.nodes;
    assert_int_equal(result->tree.count, 1 + 5 + 1); /* exactly half is no majority */
    assert_true(nodes[1].sequence == 0 && nodes[1].length == 2);
    assert_true(nodes[2].sequence == -1 && nodes[2].support == 0.9);
    assert_float_equal(nodes[2].length, (15 * 2 + 12 * 1.25) / 27, 1e-6);
    for (int k = 3; k < 7; k++)
        assert_int_equal(nodes[k].parent, nodes[k].sequence == 1 ? 0 : 2);

    options.split_threshold = 0.11;
    assert_int_equal(summarize(context, samples, options, NULL)->split_count, 5 + 3);
}

static void two_sequences_share_their_edge(void **context)
{
    const written_sample samples[] = {{1, "A A", NULL, "(a:1,b:2);"}, {0}};
    const summary *result = summarize(context, samples, summary_defaults(), NULL);
    assert_int_equal(result->tree.count, 3);
    assert_true(result->tree.nodes[1].length == 1.5 && result->tree.nodes[2].length == 1.5);
}

#define SUMMARY_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SUMMARY_TEST(pairs_are_projected_on_each_sequence),
        SUMMARY_TEST(the_threshold_is_the_same_for_a_helix_that_crosses),
        SUMMARY_TEST(precomputed_matches_can_tip_a_close_call),
        SUMMARY_TEST(both_decoders_join_the_best_parts),
        SUMMARY_TEST(a_gap_factor_leaves_doubtful_residues_unaligned),
        SUMMARY_TEST(fixed_parts_come_back_as_given),
        SUMMARY_TEST(no_structure_breaks_what_the_user_knows),
        SUMMARY_TEST(rival_folds_differ_by_helices_not_by_ends),
        SUMMARY_TEST(the_tree_has_majority_splits_and_the_network_the_rest),
        SUMMARY_TEST(two_sequences_share_their_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
