/* The exactness tests hold whatever scores shape the rows move. It is quick only if they are the
 * model's own, so that the verdict on a whole series is a formality. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "moves/rows/row_columns.h"
#include "support/exactness.h"
#include "support/real_problem.h"
#include "support/simulated.h"

enum { SWEEPS = 150 };

static const tiny_input FRAGMENTS = {
    .rows = {"GGACUGGCAAGCGAUAGCC", "GGAC---CAAGCG-UAGCC", "----UGGC--GCGAUAG--",
             "GCAUUGGC--GC-------", "-GACU--CAAGCGA--GCC"},
    .min_helix = 1,
};

static void assert_nearly_all_pass(markov_chain *chain, unsigned most_refused)
{
    int changed = 0;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        const double before = chain->scores.alignment_prior;
        chain_sweep(chain);
        changed += chain->scores.alignment_prior != before;
    }
    const move_slot *slot = &chain->slots[1];
    assert_string_equal(slot->move->name, "rows");
    assert_true(changed > SWEEPS * 9 / 10);
    assert_true(slot->proposed == SWEEPS && slot->accepted >= SWEEPS - most_refused);
}

static void check_simulated(simulated_recipe wanted, int sampled, double beta)
{
    simulated *data = simulated_create(wanted);
    real_problem real;
    real_problem_init(&real, "trained", &data->family, sampled, "page rows");
    real.chain->beta = beta;
    assert_nearly_all_pass(real.chain, 4);
    real_problem_free(&real);
    simulated_free(data);
}

static void series_pass_in_a_small_family(void **unused)
{
    (void)unused;
    check_simulated((simulated_recipe){6, 150, 1, 0.2, 0.15, 0, 3}, 6, 1);
    check_simulated((simulated_recipe){20, 150, 1, 0.15, 0.15, 0, 4}, 6, 0.6);
}

static void series_pass_in_a_large_family(void **unused)
{
    (void)unused;
    check_simulated((simulated_recipe){40, 60, 1, 0.1, 0.1, 0, 3}, 40, 1);
}

static void series_pass_among_fragments(void **unused)
{
    (void)unused;
    tiny_problem tiny;
    tiny_problem_init(&tiny, "trained", &FRAGMENTS);
    markov_chain *chain = exactness_chain(&tiny, "page rows", 2, 0);
    assert_nearly_all_pass(chain, 8); /* 3% are refused here, in the long run */
    chain_free(chain);
    tiny_problem_free(&tiny);
}

/* Gives one of the row's matches two columns, which splits any gap that runs through it, or joins a
 * lone residue to the item after it. */
static void change_path(row_columns *columns, gsl_rng *rng)
{
    const int i = 1 + random_below(rng, columns->item_count);
    int *cell = &columns->path[i];
    if (cell_matched(*cell) && columns->items[i].column.sums[COUNT_PRESENT] > 0 &&
        columns->width < columns->target->max_columns)
        *cell = cell_of(cell_used(*cell), false);
    else if (cell_used(*cell) > cell_used(cell[-1]))
        *cell = cell_of(cell_used(*cell), true);
}

static void check_sums(const char *model_name)
{
    tiny_problem tiny;
    tiny_problem_init(&tiny, model_name, &FRAGMENTS);
    markov_chain *chain = exactness_chain(&tiny, "page", 1, 0);
    chain_sweep(chain);
    pool memory = {0};
    row_columns kept, fresh;
    row_columns_init(&kept, tiny.target, &memory);
    row_columns_init(&fresh, tiny.target, &memory);
    assert_false(memory.failed);
    row_columns_read(&kept, &chain->state, chain->scratch);
    bool has_grown = false;
    for (int turn = 0; turn < 400; turn++) {
        row_columns_take_out(&kept, random_below(chain->rng, kept.cells.rows));
        change_path(&kept, chain->rng);
        has_grown |= row_columns_put_back(&kept);
        row_columns_write(&kept, &chain->proposal);
        row_columns_read(&fresh, &chain->proposal, chain->scratch);
        for (int c = 0; c < kept.width; c++)
            assert_memory_equal(kept.columns[c].sums, fresh.columns[c].sums,
                                sizeof kept.columns[c].sums);
    }
    assert_true(has_grown);
    assert_int_equal(structure_pair_count(&chain->proposal.structure),
                     structure_pair_count(&chain->state.structure));
    pool_free(&memory);
    chain_free(chain);
    tiny_problem_free(&tiny);
}

static void kept_sums_equal_fresh_ones(void **unused)
{
    (void)unused;
    check_sums("simulfold");
    check_sums("trained");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(series_pass_in_a_small_family),
        cmocka_unit_test(series_pass_in_a_large_family),
        cmocka_unit_test(series_pass_among_fragments),
        cmocka_unit_test(kept_sums_equal_fresh_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
