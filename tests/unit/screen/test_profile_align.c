/* Sequences against the profile of a few written rows. */
#include <math.h>
#include <string.h>

#include "core/random.h"
#include "screen/profile_align.h"
#include "support/format_checks.h"

#define LEFT "GCAUGGUCAGCUUAGACCGUA"
#define RIGHT "CGAAUCCGUGAUGCAGUUCAC"

enum { ROWS = 3, COLUMNS = 42, LONGEST = 200 };
static const char *const FAMILY[ROWS] = {LEFT RIGHT, "GCAUGAUCAGCUUAGAUCGUACGAAUCAGUGAUGCAGCUCAC",
                                         "GCACGGUCAGGUUAGACCGAACGAUUCCGUGAAGCAGUUCGC"};

typedef struct {
    profile profile;
    profile_aligner aligner;
    pool memory;
} fixture;

static sequence sequence_of(fixture *self, const char *letters)
{
    family one;
    bf_error err;
    assert_ok(family_init(&one, 1, (const char *[]){"s"}, &letters, &err), &err);

    uint8_t *masks = POOL_NEW(&self->memory, uint8_t, one.longest);
    memcpy(masks, one.sequences->masks, (size_t)one.longest);
    const sequence made = {.masks = masks, .length = one.longest};
    family_free(&one);
    return made;
}

/* The rows have no gaps. */
static void use_rows(fixture *self, const char *const *texts, int count)
{
    const int columns = (int)strlen(texts[0]);
    sequence *bases = POOL_NEW(&self->memory, sequence, count);
    profile_row *rows = POOL_NEW(&self->memory, profile_row, count);
    int *path = POOL_NEW(&self->memory, int, columns);
    self->profile =
        (profile){columns, POOL_NEW(&self->memory, column_counts, columns), .anchoring = 0.5};
    assert_false(self->memory.failed);
    for (int c = 0; c < columns; c++)
        path[c] = c;
    for (int r = 0; r < count; r++) {
        bases[r] = sequence_of(self, texts[r]);
        rows[r] = (profile_row){&bases[r], path, 0};
    }
    profile_count(&self->profile, rows, count, &self->memory);
}

static int set_up(void **context)
{
    fixture *self = *context = calloc(1, sizeof(fixture));
    profile_aligner_init(&self->aligner, LONGEST);
    use_rows(self, FAMILY, ROWS);
    return 0;
}

static int tear_down(void **context)
{
    fixture *self = *context;
    profile_aligner_free(&self->aligner);
    pool_free(&self->memory);
    free(self);
    return 0;
}

static double score_of(fixture *self, const char *letters)
{
    const sequence bases = sequence_of(self, letters);
    return profile_score(&self->aligner, &self->profile, &bases);
}

/* A path as a row of A2M: '-' for a column that it skips, and lower case outside the columns. */
static void assert_path(fixture *self, const char *letters, const char *expected)
{
    const sequence bases = sequence_of(self, letters);
    int column[LONGEST], next = 0;
    profile_align(&self->aligner, &self->profile, &bases);
    profile_best_path(&self->aligner, column);
    output *out = capture_begin();
    for (int i = 0; i < bases.length; i++) {
        for (; next < column[i]; next++)
            output_char(out, '-');
        output_char(out, (char)(column[i] != GAP ? letters[i] : letters[i] - 'A' + 'a'));
        next += column[i] != GAP;
    }
    for (; next < self->profile.columns; next++)
        output_char(out, '-');
    assert_string_equal(capture_end(out), expected);
}

static void gaps_flanks_and_missing_ends_are_found(void **context)
{
    assert_path(*context, LEFT RIGHT, LEFT RIGHT);
    assert_path(*context, LEFT "UUUU" RIGHT, LEFT "uuuu" RIGHT);
    assert_path(*context, LEFT "AAUCCGUGAUGCAGUUCAC", LEFT "--AAUCCGUGAUGCAGUUCAC");
    assert_path(*context, "AAUUAAUAUUAA" LEFT RIGHT "UUAUAAU", "aauuaauauuaa" LEFT RIGHT "uuauaau");
    assert_path(*context, RIGHT, "---------------------" RIGHT);
    assert_path(*context, LEFT "NNNNNCCGUGAUGCAGUUCAC", LEFT "NNNNNCCGUGAUGCAGUUCAC");
}

static void matches_are_probabilities_and_both_passes_score_alike(void **context)
{
    fixture *self = *context;
    const sequence bases = sequence_of(self, "UUGCAUGGCAGCUUAGAACCGUACGAAUCGGUGAUGC");
    const double score = profile_score(&self->aligner, &self->profile, &bases);
    assert_true(fabs(profile_align(&self->aligner, &self->profile, &bases) - score) < 1e-9);
    const sparse_matrix *matches = &self->aligner.matches;
    double of_residue[LONGEST] = {0}, total = 0;
    for (int c = 0; c < COLUMNS; c++) {
        double of_column = 0;
        for (int k = matches->start[c]; k < matches->start[c + 1]; k++) {
            of_column += matches->value[k];
            assert_true((of_residue[matches->column[k]] += matches->value[k]) < 1.0001);
        }
        assert_true(of_column < 1.0001);
        total += of_column;
    }
    assert_true(total > 30);
}

/* Odds against chance average about 1 over random sequences, so by Markov's inequality a score of
 * ln k comes at most once in k. */
static void chance_scores_are_no_higher_than_odds_allow(void **context)
{
    enum { TRIALS = 400, LENGTH = 60 };
    fixture *self = *context;
    gsl_rng *rng = random_create(&self->memory, 1, 0);
    int high = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        char letters[LENGTH + 1] = "";
        for (int i = 0; i < LENGTH; i++)
            letters[i] = "ACGU"[random_below(rng, BASES)];
        high += score_of(self, letters) > log(20);
    }
    assert_true(high <= TRIALS / 20);
    assert_true(score_of(self, "GCAUCGUCAGCAUAGACGGUACCAAUCCGAGAUGCUGUUCAC") > 10);
}

static void a_shared_repeat_is_no_likeness(void **context)
{
    static const char *const repeats[] = {"CUGCUGCUGCUGCUGCUGCUGCUGCUGCUGCUGCUGCUGCUG"};
    use_rows(*context, FAMILY, 1);
    const double varied = score_of(*context, FAMILY[0]);
    use_rows(*context, repeats, 1);
    assert_true(score_of(*context, repeats[0]) < varied / 2);
}

/* The bases of the 3' strand say nothing of its place, but its pairs with the 5' strand do. */
static void a_stack_draws_a_strand_to_where_it_can_pair(void **context)
{
    static const char *const rows[] = {LEFT "NNNNN" RIGHT "NNNNNNNNN" LEFT};
    static const char *const probes[] = {LEFT "GGGCC" RIGHT "AAAAGGCCCAAA" LEFT,
                                         LEFT "GGGCC" RIGHT "AAGGCCCAAAAA" LEFT};
    enum { FIRST = 21, LAST = 53, LOOP_END = 47, PAIRS = 5 };
    fixture *self = *context;
    use_rows(self, rows, 1);
    static column_stack stack = {.length = PAIRS};
    for (int k = 0; k < PAIRS; k++) {
        stack.left[k] = FIRST + k;
        stack.right[k] = LAST - k;
        stack.probability[k] = 1;
    }
    self->profile.stacks = &stack;
    for (int p = 0; p < COUNT_OF(probes); p++) {
        const sequence bases = sequence_of(self, probes[p]);
        const int middle = LOOP_END + (int)strspn(probes[p] + LOOP_END, "A") + 2;
        double found[2];
        for (int stacks = 0; stacks < 2; stacks++) {
            self->profile.stack_count = stacks;
            profile_align(&self->aligner, &self->profile, &bases);
            found[stacks] = sparse_at(&self->aligner.matches, LAST - 2, middle);
        }
        assert_true(found[1] > 1.5 * found[0] && found[1] > 0.1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
        TEST(gaps_flanks_and_missing_ends_are_found),
        TEST(matches_are_probabilities_and_both_passes_score_alike),
        TEST(chance_scores_are_no_higher_than_odds_allow),
        TEST(a_shared_repeat_is_no_likeness),
        TEST(a_stack_draws_a_strand_to_where_it_can_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
