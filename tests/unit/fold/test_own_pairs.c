/* Folding loop by loop, against folding the whole sequence with the same pairs enforced. */
#include <math.h>

#include "core/pages.h"
#include "fold/mccaskill.h"
#include "fold/own_pairs.h"
#include "formats/brackets.h"
#include "support/format_checks.h"

#define BASES_OF_A "GGCAGCGAAAGCUAGGCUUCGGCCAAGCGCAUUAGCGCAAGCCAGGGAUACCC"
enum { LENGTH = sizeof BASES_OF_A - 1 };

static bf_status add_to_table(void *context, int i, int j, double probability, bf_error *err)
{
    (void)err;
    ((double(*)[LENGTH])context)[i][j] += probability;
    return BF_OK;
}

/* `rule` says the same as `brackets` to the folding of the whole. Returns the expected new pairs.
 */
static double compare(const char *brackets, const char *rule)
{
    static turner energies;
    bf_error err;
    char text[256];
    snprintf(text, sizeof text, ">a\n" BASES_OF_A "\n%s #S\n>b\nACGU\n", rule);
    input source = input_of(text);
    assert_ok(turner_load(&energies, &err), &err);
    structure held;
    int pages;
    assert_ok(structure_init(&held, LENGTH, LENGTH, &err), &err);
    assert_ok(brackets_parse(brackets, &held, &err), &err);
    assert_ok(pages_largest_first(&held, &pages, &err), &err);

    double odds[LENGTH], forcing[LENGTH], found[LENGTH][LENGTH] = {{0}}, total = 0;
    for (int i = 0; i < LENGTH; i++) {
        odds[i] = 0.3 * sin(i);
        forcing[i] = rule[i] == '(' || rule[i] == ')' ? 12 : odds[i];
    }
    sequence_knowledge known = {.log_odds = {odds, odds}};
    const fold_request request = {&energies, source.family.sequences, &known, 0, 1e-6F, NULL, NULL};
    /* The second call has every loop from the first. */
    own_folds folds = {0};
    double first[LENGTH][LENGTH] = {{0}};
    assert_ok(own_pairs_fold(&request, &held, (pair_sink){add_to_table, first}, &folds, &err),
              &err);
    assert_ok(own_pairs_fold(&request, &held, (pair_sink){add_to_table, found}, &folds, &err),
              &err);
    assert_memory_equal(first, found, sizeof found);
    pool_free(&folds.memory);

    known = source.knowledge.sequences[0];
    known.log_odds[HELIX_END] = known.log_odds[HELIX_INSIDE] = forcing;
    pool memory = {0};
    sparse_matrix whole;
    assert_ok(mccaskill_fold(&request, &memory, &whole, NULL, &err), &err);
    for (int i = 0; i < LENGTH; i++) {
        for (int j = i + 1; j < LENGTH; j++) {
            const double expected = held.partner[i] == j ? 0 : sparse_at(&whole, i, j);
            assert_true(fabs(found[i][j] - expected) < 1e-3);
            total += found[i][j];
        }
    }
    pool_free(&memory);
    structure_free(&held);
    input_free(&source);
    return total;
}

static void loops_fold_apart_as_they_do_together(void **unused)
{
    (void)unused;
    const char *brackets = "(((...........(((....)))................)))..........";
    assert_true(compare(brackets, brackets) > 8);
}

static void the_bases_of_a_pseudoknot_are_not_free(void **unused)
{
    (void)unused;
    assert_true(compare("(((...........(((....)))[[..............)))......]]..",
                        "(((...........(((....)))xx..............)))......xx..") > 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loops_fold_apart_as_they_do_together),
        cmocka_unit_test(the_bases_of_a_pseudoknot_are_not_free),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
