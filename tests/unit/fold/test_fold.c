/* McCaskill probabilities and stems. */
#include <float.h>
#include <math.h>

#include "core/sparse_build.h"
#include "fold/mccaskill.h"
#include "fold/stems.h"
#include "io/number_block.h"
#include "support/format_checks.h"

typedef struct {
    input source;
    sparse_matrix pairs, stems;
    double free_energy;
    pool memory;
} folded;

/* Folds the first sequence of an input. `shape` is a pseudo-energy for each base. */
static folded fold_text(const char *text, int max_span, double shape)
{
    static turner energies;
    bf_error err = {0};
    folded made = {.source = input_of(text)};
    sequence_knowledge known = made.source.knowledge.sequences[0];
    const sequence *molecule = &made.source.family.sequences[0];
    known.shape_energy = POOL_NEW(&made.memory, double, molecule->length);
    for (int i = 0; i < molecule->length; i++)
        known.shape_energy[i] = shape;
    assert_ok(turner_load(&energies, &err), &err);
    const fold_request request = {&energies, molecule, &known, max_span, .cutoff = 1e-6F};
    assert_ok(mccaskill_fold(&request, &made.memory, &made.pairs, &made.free_energy, &err), &err);
    made.stems = stems_find(&request, &made.memory);
    return made;
}

#define FOLD(lines) fold_text(">a\n" lines "\n>b\nACGU\n", 0, 0)

static void folded_free(folded *self)
{
    input_free(&self->source);
    pool_free(&self->memory);
}

static double paired_probability(const folded *self, int i)
{
    double sum = sparse_row_sum(&self->pairs, i);
    for (int k = 0; k < i; k++)
        sum += sparse_at(&self->pairs, k, i);
    return sum;
}

/* The values are ViennaRNA 2.7.1's (dangles 2, lone pairs allowed), with positions from 1. */
static void agrees_with_viennarna(void **unused)
{
    static const struct {
        const char *text;
        double free_energy;
        struct {
            int i, j;
            double probability;
        } pairs[6];
    } cases[] = {
        {">a\nGUGAUGACGUCCGACGAAGACUCUU\n>b\nA\n",
         -2.0673,
         {{1, 8, 0.1755},
          {2, 7, 0.1724},
          {6, 23, 0.4677},
          {7, 22, 0.4659},
          {9, 21, 0.8031},
          {10, 20, 0.8041}}},
        {">a\nUGAAUAGGGUGUUGAAAUACAACUACGCGGUUCUUAAAGUCGUCUUUCCUAGGUUGAACUUCUACUUGCACACUGG\n>"
         "b\nA\n",
         -11.9324,
         {{2, 33, 0.9581},
          {10, 25, 0.9358},
          {37, 46, 0.2588},
          {40, 57, 0.1840},
          {46, 51, 0.2778},
          {52, 66, 0.1686}}},
        {">a\nCGCAUGAGACGCCGACGAUUUUGUCCACGCCCCCUCAUUUUUUGUCCUAGCUCCUUAGCCGUGCAUAAAAAACGACUGGG"
         "CCUAGAUUGAAACUCCACUAGGGCUAAGCAGACGACGUUCACGACCCCUAACGCGAAGCUGCGCGAGACUUAAUUAGUUG"
         "CCUCCCUCGUCACAGAACUGUUUUUGACGCAUCGAACCUC\n>b\nA\n",
         -43.5551,
         {{1, 194, 0.1885},
          {11, 104, 0.1824},
          {23, 149, 0.5387},
          {41, 69, 0.8347},
          {85, 98, 0.9076},
          {119, 130, 0.5814}}},
    };
    (void)unused;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        folded made = fold_text(cases[k].text, 0, 0);
        assert_float_equal(made.free_energy, cases[k].free_energy, 2e-4);
        for (int p = 0; p < COUNT_OF(cases[k].pairs); p++)
            assert_float_equal(
                sparse_at(&made.pairs, cases[k].pairs[p].i - 1, cases[k].pairs[p].j - 1),
                cases[k].pairs[p].probability, 1e-4);
        folded_free(&made);
    }
}

/* The partition function of the long hairpin alone is far beyond a double. */
static void survives_a_very_stable_hairpin_beside_a_weak_one(void **unused)
{
    enum { ARM = 160 };
    char text[2 * ARM + 64] = ">b\n";
    (void)unused;
    memset(text + 3, 'G', ARM);
    strcat(text, "AAAA");
    memset(text + strlen(text), 'C', ARM);
    strcat(text, "NNNNNUAUAUAUAGAAAUAUAUAUAN\n>c\nA\n");
    folded made = fold_text(text, 0, 0);
    assert_true(made.free_energy < -500 && made.free_energy > -540);
    for (int i = 0; i < made.pairs.rows; i++)
        assert_true(paired_probability(&made, i) < 1.0001);
    assert_float_equal(paired_probability(&made, ARM / 2), 1, 1e-3);
    assert_true(sparse_at(&made.pairs, 2 * ARM + 12, 2 * ARM + 25) > 0.5);
    folded_free(&made);
}

/* Copies of a hairpin of G and C between two arms, if any. Each is worth about e^25. */
enum { UNIT = 20 };
static folded fold_hairpins(int copies, int arm, int max_span, double shape, pool *memory)
{
    char *text = POOL_NEW(memory, char, copies *UNIT + 2 * arm + 16), *end = stpcpy(text, ">a\n");
    for (int k = 0; k < arm; k++)
        *end++ = 'A';
    for (int k = 0; k < copies; k++)
        end = stpcpy(end, "NGGCCGCGNNNNCGCGGCCN");
    for (int k = 0; k < arm; k++)
        *end++ = 'U';
    strcpy(end, "\n>b\nA\n");
    return fold_text(text, max_span, shape);
}

/* The partition function is about e^15000. */
static void the_longest_sequence_folds_as_its_parts_do(void **unused)
{
    enum { COPIES = 12000 / UNIT };
    pool memory = {0};
    (void)unused;
    folded one = fold_hairpins(1, 0, 0, 0, &memory),
           all = fold_hairpins(COPIES, 0, UNIT, 0, &memory);
    assert_true(fabs(all.free_energy / one.free_energy - COPIES) < 0.01);
    for (int i = 0; i < all.pairs.rows; i++)
        assert_float_equal(sparse_row_sum(&all.pairs, i), sparse_row_sum(&one.pairs, i % UNIT),
                           1e-4);
    folded_free(&one);
    folded_free(&all);
    pool_free(&memory);
}

/* The tables are rescaled many times while the loop's sums are under way. */
static void a_multiloop_beyond_the_range_of_a_double_keeps_its_probabilities(void **unused)
{
    enum { COPIES = 40, ARM = 30 };
    pool memory = {0};
    (void)unused;
    folded made = fold_hairpins(COPIES, ARM, 0, 0, &memory);
    assert_true(isfinite(made.free_energy) && made.free_energy < -THERMAL_ENERGY * log(DBL_MAX));
    assert_float_equal(paired_probability(&made, ARM / 2), 1, 0.01);
    for (int k = 0; k < COPIES; k++)
        assert_float_equal(paired_probability(&made, ARM + k * UNIT + 4), 1, 0.01);
    folded_free(&made);
    pool_free(&memory);
}

/* Here the sums grow by more than a double can hold within one batch of diagonals. */
static void survives_the_strongest_reactivities(void **unused)
{
    enum { COPIES = 12 };
    pool memory = {0};
    (void)unused;
    for (int shape = -1; shape >= -5; shape--) {
        folded made = fold_hairpins(COPIES, 0, 0, shape, &memory);
        assert_true(isfinite(made.free_energy));
        for (int k = 0; k < COPIES; k++)
            assert_float_equal(paired_probability(&made, k * UNIT + 4), 1, 0.01);
        folded_free(&made);
    }
    pool_free(&memory);
}

static void a_span_limit_leaves_local_folds(void **unused)
{
    (void)unused;
    folded made = fold_text(">a\nGGGGGAAGCGCGAAAGCGCAACCCCC\n>b\nA\n", 15, 0);
    for (int i = 0; i < made.pairs.rows; i++)
        for (int k = made.pairs.start[i]; k < made.pairs.start[i + 1]; k++)
            assert_in_range(made.pairs.column[k] - i, 4, 15);
    assert_true(sparse_at(&made.pairs, 8, 17) > 0.9);
    assert_int_equal(fold_default_span(1500), 1500);
    assert_int_equal(fold_default_span(12000), 250);
    folded_free(&made);
}

static void obeys_what_the_user_knows(void **unused)
{
    (void)unused;
    folded unaided = FOLD("GGGGCAAAAGCCCCAUAAAAUA");
    folded barred = FOLD("GGGGCAAAAGCCCCAUAAAAUA\n.x.................... #S");
    folded forced = FOLD("GGGGCAAAAGCCCCAUAAAAUA\n..............(.....). #S");
    folded urged = FOLD("GGGGCAAAAGCCCCAUAAAAUA\n...............|...... #S");
    folded whole = FOLD("GGGGCAAAAGCCCCAUAAAAUA\n(...[........)......]. #FS");
    folded reactive = fold_text(">a\nGGGGCAAAAGCCCCAUAAAAUA\n>b\nA\n", 0, 3);
    assert_true(sparse_at(&unaided.pairs, 1, 12) > 0.9);
    assert_true(paired_probability(&barred, 1) == 0);
    assert_true(sparse_at(&forced.pairs, 14, 20) == 1);
    assert_true(paired_probability(&urged, 15) > 20 * paired_probability(&unaided, 15));
    assert_int_equal(sparse_entries(&whole.pairs), 2);
    assert_true(sparse_at(&whole.pairs, 0, 13) == 1 && sparse_at(&whole.pairs, 4, 20) == 1);
    assert_true(paired_probability(&reactive, 2) < 0.1);
    folded all[] = {unaided, barred, forced, urged, whole, reactive};
    for (int k = 0; k < COUNT_OF(all); k++)
        folded_free(&all[k]);
}

static void only_narrow_iupac_codes_pair(void **unused)
{
    (void)unused;
    folded made = FOLD("GGRGCAAAAGCYCCNNNNNNNNNNNN");
    assert_true(sparse_at(&made.pairs, 2, 11) > 0.9);
    for (int i = 14; i < made.pairs.rows; i++)
        assert_true(paired_probability(&made, i) == 0);
    folded_free(&made);
}

static void stems_hold_both_helices_of_a_pseudoknot(void **unused)
{
    (void)unused;
    folded made = FOLD("GGCGGCAAGUGUGAAGCCGCCAAAACACAC");
    assert_true(sparse_at(&made.stems, 2, 18) > 0.8);
    assert_true(sparse_at(&made.stems, 10, 27) > 0.2);
    assert_true(sparse_at(&made.pairs, 10, 27) < 0.05);
    assert_true(sparse_at(&made.stems, 9, 22) == 0);
    folded_free(&made);
}

static void a_block_needs_exactly_its_numbers(void **unused)
{
    const char *text = "#\n@ab\tremark\nx\t1\t2\ny\t3\n\n@a\tremark\nx\t1\tz\n";
    double values[4];
    (void)unused;
    assert_true(number_block_read(text, "ab", values, 3) && values[2] == 3);
    assert_false(number_block_read(text, "ab", values, 2));
    assert_false(number_block_read(text, "ab", values, 4));
    assert_false(number_block_read(text, "a", values, 2));
    assert_false(number_block_read(text, "b", values, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_viennarna),
        cmocka_unit_test(survives_a_very_stable_hairpin_beside_a_weak_one),
        cmocka_unit_test(the_longest_sequence_folds_as_its_parts_do),
        cmocka_unit_test(a_multiloop_beyond_the_range_of_a_double_keeps_its_probabilities),
        cmocka_unit_test(survives_the_strongest_reactivities),
        cmocka_unit_test(a_span_limit_leaves_local_folds),
        cmocka_unit_test(obeys_what_the_user_knows),
        cmocka_unit_test(only_narrow_iupac_codes_pair),
        cmocka_unit_test(stems_hold_both_helices_of_a_pseudoknot),
        cmocka_unit_test(a_block_needs_exactly_its_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
