/* On a real family, with the shipped models: whatever moves were made, accepted or not, a chain
 * holds a sound state, and its scores are those computed from scratch. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "formats/input/input.h"
#include "support/alignments.h"
#include "support/exactness.h"
#include "support/real_problem.h"

enum { SWEEPS = 12 };

static void assert_sound(const state *at, const family *sequences)
{
    const structure *pairs = &at->structure;
    assert_int_equal(pairs->length, at->alignment.columns);
    for (int r = 0; r < sequences->count; r++) {
        const int16_t *row = alignment_row(&at->alignment, r);
        int position = 0;
        for (int c = 0; c < pairs->length; c++)
            assert_true(row[c] == GAP || row[c] == position++);
        assert_int_equal(position, sequences->sequences[r].length);
    }
    for (int c = 0; c < pairs->length; c++) {
        int r = 0;
        while (r < sequences->count && alignment_row(&at->alignment, r)[c] == GAP)
            r++;
        assert_true(r < sequences->count);
        const int mate = pairs->partner[c];
        assert_true(mate == UNPAIRED || pairs->partner[mate] == c);
        assert_false(mate > c && structure_crosses(pairs, c, mate, pairs->page[c]));
    }
}

static void assert_fresh(const markov_chain *chain)
{
    state_scores fresh;
    bf_error err;
    assert_int_equal(target_score(chain->target, &chain->state, &fresh, &err), BF_OK);
    assert_true(fabs(chain->scores.likelihood - fresh.likelihood) < 1e-3);
    assert_true(fabs(chain->scores.tree_prior - fresh.tree_prior) < 1e-9);
    const double rounding = chain->sums_changes ? 1e-9 : 0;
    assert_true(fabs(chain->scores.structure_prior - fresh.structure_prior) <= rounding);
    assert_true(fabs(chain->scores.alignment_prior - fresh.alignment_prior) <= rounding);
}

/* Runs the moves one by one, since chain_sweep() ends by scoring afresh. */
static void walk(markov_chain *chain)
{
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        chain->beta = (double[]){1, 0.5, 3}[sweep % 3];
        for (int k = 0; k < chain->slot_count; k++) {
            tree_copy(&chain->proposal.tree, &chain->state.tree);
            chain->slots[k].move->sweep(chain, &chain->slots[k]);
            assert_sound(&chain->state, chain->target->family);
            assert_fresh(chain);
        }
        chain_sweep(chain);
        assert_false(chain->sums_changes);
        assert_fresh(chain);
    }
    int idle = 0;
    for (int k = 0; k < chain->slot_count; k++)
        idle += chain->slots[k].proposed == 0;
    assert_int_equal(idle, 1); /* page_flip in one model, and helix_trade in the other */
}

static void check_model(const char *name, const family *sequences, int sampled)
{
    real_problem real;
    real_problem_init(&real, name, sequences, sampled,
                      ALL_MOVES " tree_scale edge_window edge_scale nni spr");
    const alignment *rows = &real.chain->state.alignment;
    alignment first;
    bf_error err;
    assert_int_equal(alignment_init(&first, rows->rows, rows->columns, &err), BF_OK);
    alignment_copy(&first, rows);
    walk(real.chain);
    assert_false(alignment_equal(&real.chain->state.alignment, &first));
    alignment_free(&first);
    real_problem_free(&real);
}

static void cached_scores_equal_fresh_ones(void **unused)
{
    (void)unused;
    input given;
    bf_error err;
    assert_int_equal(input_read("examples/hdv.fa", NULL, &given, &err), BF_OK);
    check_model("simulfold", &given.family, given.family.count);
    check_model("trained", &given.family, given.family.count - 5);
    input_free(&given);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(cached_scores_equal_fresh_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
