#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "core/random.h"
#include "summary/decode/pair_decoding.h"
#include "support/written_samples.h"

typedef struct {
    const char *sites; /* '(' and ')' mark one helix; null ends a list */
    double probability;
} written_helix;

typedef bf_status decoder(const pair_choice *, structure *, bf_error *);

/* `demands` has '|' where a site must pair. */
static void check(decoder *decode, const written_helix *helices, double threshold,
                  const char *demands, const char *expected)
{
    pair_entry entries[64];
    pair_matrix pairs = {.length = (int)strlen(expected), .entries = entries};
    for (; helices->sites != NULL; helices++) {
        const char *text = helices->sites;
        int j = (int)(strrchr(text, ')') - text);
        for (int i = (int)strcspn(text, "("); text[i] == '('; i++, j--)
            entries[pairs.count++] = (pair_entry){i, j, helices->probability};
    }
    pairs_sort(&pairs);
    bool must_pair[64] = {0};
    for (int i = 0; demands != NULL && demands[i] != '\0'; i++)
        must_pair[i] = demands[i] == '|';
    structure chosen;
    bf_error err;
    assert_int_equal(structure_init(&chosen, 0, pairs.length, &err), BF_OK);
    assert_int_equal(decode(&(pair_choice){&pairs, threshold, must_pair}, &chosen, &err), BF_OK);
    assert_brackets(&chosen, expected);
    structure_free(&chosen);
}

static void a_pair_weighs_what_its_helix_does(void **unused)
{
    const written_helix rivals[] = {{"((((....))))....", 0.3}, {"(..............)", 0.7}, {0}};
    (void)unused;
    check(bistructure_decode, rivals, 0, NULL, "((((....))))....");
    check(bistructure_decode, rivals, 0.3, NULL, "(..............)");
    check(bistructure_decode, rivals, 0.7, NULL, "................");
}

static const written_helix knot[] = {
    {"((.......)).......", 0.9}, {"..((........))....", 0.6}, {"....(((........)))", 0.7}, {0}};

static void the_lightest_helix_of_a_knot_is_dropped(void **unused)
{
    (void)unused;
    check(bistructure_decode, knot, 0, NULL, "[[..(((..]]....)))");
    check(nested_decode, knot, 0, NULL, "....(((........)))");
    check(nested_decode, knot, 0.5, NULL, "((.......)).......");
}

static bf_status decode_helices(const pair_choice *choice, structure *out, bf_error *err)
{
    return helices_decode(choice, false, out, err);
}

static void a_lone_pair_must_be_sure(void **unused)
{
    const written_helix strays[] = {{"(..............)", 0.55}, {"..(((....)))....", 0.4}, {0}};
    const written_helix remnant[] = {{"((....))....", 0.3}, {".((.......))", 0.7}, {0}};
    const written_helix sure[] = {{"(..............)", 0.65}, {"..(((....)))....", 0.4}, {0}};
    (void)unused;
    check(decode_helices, sure, 0.25, NULL, "(.(((....)))...)");
    check(decode_helices, sure, 0.7, NULL, "................");
    check(decode_helices, strays, 0.25, NULL, "..(((....)))....");
    check(decode_helices, strays, 0.25, "|", "(.(((....)))...)");
    check(decode_helices, remnant, 0.25, NULL, ".((.......))");
}

static void a_crossing_pair_needs_the_threshold_too(void **unused)
{
    const written_helix uneven[] = {{"(((((.......))))).......", 0.9},
                                    {"......((..............))", 0.4},
                                    {"........((..........))..", 0.1},
                                    {0}};
    (void)unused;
    check(decode_helices, uneven, 0.25, NULL, "(((((.[[....))))).....]]");
    check(decode_helices, uneven, 0.05, NULL, "(((((.[[[[..)))))...]]]]");
    check(decode_helices, uneven, 0.4, NULL, "(((((.......))))).......");
}

static void sites_that_must_pair_come_first(void **unused)
{
    const written_helix rivals[] = {{"(((....)))...", 0.9}, {"..(.........)", 0.01}, {0}};
    (void)unused;
    check(bistructure_decode, rivals, 0.5, "............|", "(([.....))..]");
    check(nested_decode, rivals, 0.5, "............|", "..(.........)");
    check(bistructure_decode, knot, 0, "..|", "[[{.(((..]]..}.)))");
}

enum { SITES = 14 };

static double best_nesting(double gain[SITES][SITES], int from, int end)
{
    if (from >= end)
        return 0;
    double best = best_nesting(gain, from + 1, end);
    for (int j = from + 1; j < end; j++)
        if (gain[from][j] > 0)
            best = max_real(best, gain[from][j] + best_nesting(gain, from + 1, j) +
                                      best_nesting(gain, j + 1, end));
    return best;
}

static void the_nested_structure_is_the_best_of_all(void **unused)
{
    pool memory = {0};
    gsl_rng *rng = random_create(&memory, 1, 0);
    structure chosen;
    bf_error err;
    (void)unused;
    assert_int_equal(structure_init(&chosen, 0, SITES, &err), BF_OK);
    for (int trial = 0; trial < 200; trial++) {
        pair_entry entries[SITES * SITES];
        pair_matrix pairs = {.length = SITES, .entries = entries};
        double gain[SITES][SITES] = {0};
        for (int i = 0; i < SITES; i++) {
            for (int j = i + 1 + random_below(rng, 4); j < SITES; j += 1 + random_below(rng, 4)) {
                entries[pairs.count] = (pair_entry){i, j, random_unit(rng)};
                gain[i][j] = entries[pairs.count++].probability - 0.2;
            }
        }
        assert_int_equal(nested_decode(&(pair_choice){&pairs, 0.2, NULL}, &chosen, &err), BF_OK);
        double total = 0;
        for (int i = 0; i < SITES; i++) {
            if (chosen.partner[i] > i) {
                assert_false(structure_crosses(&chosen, i, chosen.partner[i], 0));
                total += gain[i][chosen.partner[i]];
            }
        }
        assert_float_equal(total, best_nesting(gain, 0, SITES), 1e-6);
    }
    structure_free(&chosen);
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pair_weighs_what_its_helix_does),
        cmocka_unit_test(the_lightest_helix_of_a_knot_is_dropped),
        cmocka_unit_test(a_lone_pair_must_be_sure),
        cmocka_unit_test(a_crossing_pair_needs_the_threshold_too),
        cmocka_unit_test(sites_that_must_pair_come_first),
        cmocka_unit_test(the_nested_structure_is_the_best_of_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
