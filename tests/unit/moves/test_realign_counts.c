/* The sums that a realignment gets by subtraction, against those of the same rows on their own. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "moves/alignment/realign_split.h"
#include "support/exactness.h"

enum { SWEEPS = 20 };

static const tiny_input INPUT = {
    .rows = {"GGACUGGCAAGCGAUAGCC", "GGAC---CAAGCG-UAGCC", "----UGGC--GCGAUAG--",
             "GCAUUGGC--GC-------", "-GACU--CAAGCGA--GCC"},
    .min_helix = 1,
};

static void assert_same(const column_counts *a, int a_first, const column_counts *b, int count)
{
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        assert_memory_equal(a->of[kind] + a_first, b->of[kind], sizeof(int) * (size_t)count);
}

/* Counts an alignment that has only the side's items. */
static void check_side(const split_side *side, markov_chain *chain, const column_counts *room)
{
    alignment *items = &chain->proposal.alignment;
    items->columns = side->count;
    for (int r = 0; r < items->rows; r++)
        for (int k = 0; k < side->count; k++)
            alignment_row(items, r)[k] =
                alignment_row(&chain->state.alignment, r)[side->columns[k + 1]];
    column_counts_clear(room, side->count);
    column_counts_add(room, chain->target, items, &side->members, 1);
    assert_same(&side->counts, 1, room, side->count);
}

/* Takes a path that gives one match a column for each side, and so splits any gap
 * that runs through it. */
static void check_update(realign_split *split, realign_split *fresh, markov_chain *chain)
{
    int i = 1 + split->fixed_side.count / 2;
    while (i > 0 && (!cell_matched(split->path[i]) || split->is_empty[i]))
        i--;
    if (i > 0)
        split->path[i] = cell_of(cell_used(split->path[i]), false);
    if (!realign_split_join(split, &chain->state, split->path, chain->scratch, &chain->proposal))
        return;
    alignment_copy(&chain->state.alignment, &chain->proposal.alignment);
    structure_copy(&chain->state.structure, &chain->proposal.structure);
    realign_split_accepted(split, chain);
    realign_split_begin(fresh, chain);
    assert_same(&split->whole, 0, &fresh->whole, chain->state.alignment.columns);
}

static void check_model(const char *name)
{
    tiny_problem problem;
    tiny_problem_init(&problem, name, &INPUT);
    markov_chain *chain = exactness_chain(&problem, "realign page", 1, 0);
    pool memory = {0};
    realign_split split, fresh;
    realign_split_init(&split, problem.target, &memory);
    realign_split_init(&fresh, problem.target, &memory);
    assert_false(memory.failed);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        realign_split_begin(&split, chain);
        for (int edge = 0; edge < chain->state.tree.edge_count; edge++) {
            realign_split_choose(&split, chain, edge);
            realign_split_cut(&split, chain);
            check_side(&split.fixed_side, chain, &fresh.by_column);
            check_side(&split.moved_side, chain, &fresh.by_column);
            check_update(&split, &fresh, chain);
        }
        chain_load(chain, &chain->state);
        chain_sweep(chain);
    }
    pool_free(&memory);
    chain_free(chain);
    tiny_problem_free(&problem);
}

static void subtracted_counts_equal_fresh_ones(void **unused)
{
    (void)unused;
    check_model("simulfold");
    check_model("trained");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(subtracted_counts_equal_fresh_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
