/* The exactness tests hold whatever a block's scores are. They save work only if they are the
 * model's own. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/random.h"
#include "moves/alignment/block_scores.h"
#include "posterior/terms/pair_term.h"
#include "support/tiny_problem.h"

enum { TRIALS = 400 };

static const tiny_input FRAGMENTS = {
    .rows = {"GGACUGGCAAGCGAUAGCC", "GGAC---CAAGCG-UAGCC", "----UGGC--GCGAUAG--",
             "GCAUUGGC--GC-------", "-GACU--CAAGCGA--GCC"},
    .min_helix = 1,
};

/* Lets residues of all rows but the first slide into the gaps beside them. */
static void stir_block(alignment *columns, int start, int end, gsl_rng *rng)
{
    for (int k = 0; k < 20; k++) {
        int16_t *cells = alignment_row(columns, 1 + random_below(rng, columns->rows - 1)) + start +
                         random_below(rng, end - start - 1);
        const int16_t first = cells[0];
        if (first == GAP || cells[1] == GAP) {
            cells[0] = cells[1];
            cells[1] = first;
        }
    }
}

static double hooked_terms(const target *posterior, const state *at, int *scratch)
{
    const term_context *pairs = target_term(posterior, &pair_term);
    return target_alignment_prior(posterior, at, scratch) +
           (pairs != NULL ? pair_term.score(pairs, at, scratch) : 0);
}

/* From column `first` on. */
static void check(const char *model_name, const char *pairs, int first)
{
    tiny_problem problem;
    tiny_problem_init(&problem, model_name, &FRAGMENTS);
    const target *posterior = problem.target;
    state *from = &problem.state, to;
    tiny_set_pairs(&from->structure, pairs);
    bf_error err;
    assert_int_equal(state_init(&to, from->alignment.rows, from->alignment.capacity, &err), BF_OK);
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    int *scratch = POOL_NEW(&memory, int, target_scratch_size(posterior));
    block_scores *scores = block_scores_create(posterior, &memory);
    assert_false(memory.failed);
    int large = 0;
    for (int trial = 0, width = from->alignment.columns; trial < TRIALS; trial++) {
        const int start = first + random_below(rng, width - 1 - first);
        const int end = start + 2 + random_below(rng, width - 1 - start);
        state_copy(&to, from);
        stir_block(&to.alignment, start, end, rng);
        const double change = block_scores_change(scores, from, &to, start, end);
        const double whole =
            hooked_terms(posterior, &to, scratch) - hooked_terms(posterior, from, scratch);
        assert_float_equal(change, whole, 0.05); /* the hooks round */
        assert_true(block_scores_change(scores, &to, from, start, end) == -change);
        large += fabs(whole) > 0.5;
        state_copy(from, &to);
    }
    assert_true(large > TRIALS / 5);
    pool_free(&memory);
    state_free(&to);
    tiny_problem_free(&problem);
}

static void a_block_changes_as_the_whole_does(void **unused)
{
    (void)unused;
    check("trained", "(((..[[...)))..]]..", 0);
    /* Its hook for pairs is rough, and its first column has a rule of its own. */
    check("simulfold", "...................", 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_block_changes_as_the_whole_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
