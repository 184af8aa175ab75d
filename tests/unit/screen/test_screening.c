/* Families, strands, weights, representatives and witnesses, on made-up input. */
#include <math.h>

#include <gsl/gsl_randist.h>

#include "core/alphabet.h"
#include "core/numbers.h"
#include "core/random.h"
#include "screen/stacks.h"
#include "screen/witnesses.h"
#include "support/format_checks.h"

enum { LENGTH = 80, MOST = 700 };

/* In every ancestor and descendant, these positions are complementary. */
enum { OPENS = 10, CLOSES = 60 };

typedef struct {
    char letters[LENGTH + 1];
} bases;

typedef struct {
    int count;
    bases rows[MOST];
    char names[MOST][8];
    gsl_rng *rng;
    pool memory;
} hits;

static char complement(char base)
{
    static const char letters[] = "ACGU";
    return letters[BASES - 1 - (strchr(letters, base) - letters)];
}

/* Draws this share of the bases anew. */
static bases mutant(hits *self, bases of, double rate)
{
    for (int i = 0; i < LENGTH; i++)
        if (random_unit(self->rng) < rate)
            of.letters[i] = "ACGU"[random_below(self->rng, BASES)];
    of.letters[CLOSES] = complement(of.letters[OPENS]);
    return of;
}

static bases unrelated(hits *self)
{
    return mutant(self, (bases){0}, 1);
}

static bases turned(bases of)
{
    bases other = {0};
    for (int i = 0; i < LENGTH; i++)
        other.letters[i] = complement(of.letters[LENGTH - 1 - i]);
    return other;
}

static void add(hits *self, bases ancestor, int count, double rate)
{
    for (; count > 0; count--, self->count++) {
        self->rows[self->count] = mutant(self, ancestor, rate);
        snprintf(self->names[self->count], sizeof *self->names, "s%d", self->count % MOST);
    }
}

static int set_up(void **context)
{
    hits *self = *context = calloc(1, sizeof(hits));
    self->rng = random_create(&self->memory, 1, 0);
    return 0;
}

static int tear_down(void **context)
{
    pool_free(&((hits *)*context)->memory);
    free(*context);
    return 0;
}

typedef struct {
    family input;
    screening found;
} screened_hits;

/* Row k of the input is hit order[k]; null keeps their order. */
static screened_hits screen(const hits *self, const int *order, int representatives, int threads)
{
    const char *names[MOST], *rows[MOST];
    for (int k = 0; k < self->count; k++) {
        names[k] = self->names[order != NULL ? order[k] : k];
        rows[k] = self->rows[order != NULL ? order[k] : k].letters;
    }
    screened_hits out;
    bf_error err;
    const screening_request request = {SCREENING_CUTS, representatives, .crew.threads = threads};
    assert_ok(family_init(&out.input, self->count, names, rows, &err), &err);
    assert_ok(screening_find(&out.input, &request, &out.found, &err), &err);
    return out;
}

static void screened_free(screened_hits *self)
{
    screening_free(&self->found);
    family_free(&self->input);
}

/* A digit for each sequence's family, or a letter from A for 1 if it is reversed. */
static void assert_families(const hits *self, const char *expected)
{
    screened_hits got = screen(self, NULL, DEFAULT_REPRESENTATIVES, 1);
    char text[MOST + 1] = "";
    for (int s = 0; s < self->count; s++) {
        const screened_sequence *own = &got.found.sequences[s];
        text[s] = (char)(own->reversed ? 'A' + own->family - 1 : '0' + own->family);
        assert_true((own->host != NO_HOST) == (own->family == 1));
        assert_true((own->weight > 0) == (own->family == 1));
    }
    assert_string_equal(text, expected);
    screened_free(&got);
}

static void the_first_sequences_family_is_1_and_the_others_follow_by_size(void **context)
{
    hits *self = *context;
    add(self, unrelated(self), 3, 0.15);
    add(self, unrelated(self), 4, 0.15);
    add(self, unrelated(self), 6, 0.15);
    assert_families(self, "1113333222222");
}

static void the_first_sequence_sets_the_strand(void **context)
{
    hits *self = *context;
    const bases ancestor = unrelated(self);
    add(self, ancestor, 2, 0.15);
    add(self, turned(ancestor), 5, 0.15);
    assert_families(self, "11AAAAA");
}

static void a_distant_first_sequence_sets_it_too(void **context)
{
    hits *self = *context;
    int joined = 0;
    for (int trial = 0; trial < 12; trial++) {
        const bases ancestor = unrelated(self);
        self->count = 0;
        add(self, turned(ancestor), 1, 0.5);
        add(self, ancestor, 8, 0.25);
        screened_hits got = screen(self, NULL, DEFAULT_REPRESENTATIVES, 1);
        const screened_sequence *first = &got.found.sequences[0];
        assert_false(first->reversed);
        assert_true(first->family == 0 || (first[1].reversed && first[1].sure_to > LENGTH / 2));
        joined += first->family == 1;
        screened_free(&got);
    }
    assert_true(joined >= 6);
}

static void without_the_first_sequence_the_majority_sets_it(void **context)
{
    hits *self = *context;
    for (int trial = 0; trial < 8; trial++) {
        const bases ancestor = unrelated(self);
        self->count = 0;
        add(self, unrelated(self), 1, 0);
        add(self, ancestor, 4, 0.15);
        add(self, turned(ancestor), 3, 0.15);
        screened_hits got = screen(self, NULL, DEFAULT_REPRESENTATIVES, 1);
        for (int s = 1; s < self->count && got.found.sequences[0].family == 0; s++)
            assert_int_equal(got.found.sequences[s].reversed, s > 4);
        screened_free(&got);
    }
}

static void a_shuffle_and_threads_change_nothing(void **context)
{
    hits *self = *context;
    const bases ancestor = unrelated(self);
    add(self, ancestor, 12, 0.3);
    add(self, self->rows[3], 8, 0.02);
    add(self, turned(ancestor), 3, 0.3);
    add(self, unrelated(self), 5, 0.2);
    add(self, ancestor, 12, 1);
    int order[MOST];
    for (int k = 0; k < self->count; k++)
        order[k] = k;
    screened_hits given = screen(self, NULL, 6, 1);
    for (int threads = 1; threads <= 3; threads++) {
        gsl_ran_shuffle(self->rng, order + 1, (size_t)self->count - 1, sizeof *order);
        screened_hits shuffled = screen(self, order, 6, threads);
        for (int k = 0; k < self->count; k++) {
            const screened_sequence *a = &given.found.sequences[order[k]];
            const screened_sequence *b = &shuffled.found.sequences[k];
            assert_true(a->family == b->family && a->reversed == b->reversed);
            assert_true(a->from == b->from && a->to == b->to && a->weight == b->weight);
            assert_true(a->sure_from == b->sure_from && a->sure_to == b->sure_to);
            assert_int_equal(a->host, b->host != NO_HOST ? order[b->host] : NO_HOST);
            if (a->host != NO_HOST)
                assert_memory_equal(a->column, b->column, LENGTH * sizeof *a->column);
        }
        screened_free(&shuffled);
    }
    screened_free(&given);
}

/* The flood is longer than the shortlist from which representatives are chosen. */
static void a_flood_of_copies_hides_no_subfamily(void **context)
{
    enum { COPIES = 600, SUBFAMILIES = 4, EACH = 5 };
    hits *self = *context;
    const bases ancestor = unrelated(self);
    add(self, mutant(self, ancestor, 0.25), COPIES, 0.01);
    for (int k = 0; k < SUBFAMILIES; k++)
        add(self, mutant(self, ancestor, 0.25), EACH, 0.08);
    screened_hits got = screen(self, NULL, 1 + SUBFAMILIES, 1);
    double total = 0, of_copies = 0;
    for (int s = 0; s < self->count; s++) {
        const screened_sequence *own = &got.found.sequences[s];
        if (s < COPIES)
            assert_int_equal(own->host, 0);
        else
            assert_int_equal((own->host - COPIES + EACH) / EACH, (s - COPIES + EACH) / EACH);
        total += own->weight;
        of_copies += s < COPIES ? own->weight : 0;
    }
    assert_true(fabs(total - 1) < 1e-9 && of_copies < 0.25);
    screened_free(&got);
}

static void copies_are_not_sampled_to_fill_the_bound(void **context)
{
    hits *self = *context;
    add(self, unrelated(self), 8, 0.3);
    add(self, self->rows[0], 30, 0);
    screened_hits got = screen(self, NULL, DEFAULT_REPRESENTATIVES, 1);
    for (int s = 0; s < self->count; s++)
        assert_int_equal(got.found.sequences[s].host, s < 8 ? s : 0);
    screened_free(&got);
}

static void copies_do_not_vouch_for_their_flanks(void **context)
{
    enum { TO = 45, SLACK = 6 };
    hits *self = *context;
    add(self, unrelated(self), 8, 0.15);
    for (int s = 0; s < self->count; s++) {
        const bases flanks = unrelated(self);

        memcpy(self->rows[s].letters + TO, flanks.letters + TO, LENGTH - TO);
        self->rows[s].letters[s == 0 ? LENGTH : TO + 5 * s] = '\0';
    }
    for (int copy = 0; copy < 20; copy++) {
        add(self, unrelated(self), 1, 0);
        self->rows[self->count - 1] = self->rows[0];
    }
    screened_hits got = screen(self, NULL, DEFAULT_REPRESENTATIVES, 1);
    assert_in_range(got.found.sequences[0].sure_to, TO - SLACK, TO + SLACK);
    screened_free(&got);
}

/* Returns the number of stacks in the rows, which have no gaps. */
static int find_stacks(const hits *self, column_stack *stacks)
{
    screened_hits got = screen(self, NULL, DEFAULT_REPRESENTATIVES, 1);
    int path[LENGTH];
    for (int i = 0; i < LENGTH; i++)
        path[i] = i;
    profile_row rows[MOST];
    for (int s = 0; s < self->count; s++)
        rows[s] = (profile_row){&got.input.sequences[s], path, 1};
    profile columns = {LENGTH, .stacks = stacks};
    profile_find_stacks(&columns, rows, self->count, &got.found.memory);
    screened_free(&got);
    return columns.stack_count;
}

static void a_stack_must_covary_but_a_row_may_lack_it(void **context)
{
    enum { PAIRS = 5 };
    hits *self = *context;
    bases hairpin = unrelated(self);
    for (int k = 0; k < PAIRS; k++)
        hairpin.letters[CLOSES - k] = complement(hairpin.letters[OPENS + k]);
    column_stack stacks[LENGTH / 2];
    add(self, hairpin, 12, 0);
    assert_int_equal(find_stacks(self, stacks), 0);
    for (int s = 0; s < self->count; s++) {
        const bases other = unrelated(self);
        for (int k = 0; k < PAIRS; k++) {
            self->rows[s].letters[OPENS + k] = other.letters[k];
            self->rows[s].letters[CLOSES - k] = complement(other.letters[s < 2 ? PAIRS + k : k]);
        }
    }
    assert_int_equal(find_stacks(self, stacks), 1);
    assert_true(stacks->left[0] <= OPENS && stacks->left[stacks->length - 1] >= OPENS + PAIRS - 1);
    assert_int_equal(stacks->left[0] + stacks->right[0], OPENS + CLOSES);
}

/* Returns the strength. *loud is the number of pairs of sites that covary as much as the true one.
 */
static double hear_witnesses(const hits *self, int representatives, int *loud)
{
    screened_hits got = screen(self, NULL, representatives, 1);
    selection families;
    precomputed_data data = {0};
    bf_error err;
    assert_ok(selection_init(&families, &got.input, NULL, &got.found, &err), &err);
    data.sequences = POOL_NEW(&data.memory, precomputed_sequence, families.core.part.count);
    assert_ok(witnesses_add(&families, (workers){.threads = 1}, &data, &err), &err);
    const int from = got.found.sequences[0].from;
    const int code = witness_code(&data.witnesses, data.sequences, OPENS - from, CLOSES - from);

    *loud = 0;
    for (size_t k = 0; k < witness_place(0, data.witnesses.sites); k++)
        *loud += data.witnesses.codes[k] >= max_int(code, 1);
    const double strength = data.witnesses.strength;
    pool_free(&data.memory);
    selection_free(&families);
    screened_free(&got);
    return strength;
}

static void members_that_are_not_sampled_witness_a_pair_and_copies_do_not(void **context)
{
    hits *self = *context;
    const bases ancestor = unrelated(self);
    int loud;
    add(self, ancestor, 5, 0.3);
    assert_true(hear_witnesses(self, 5, &loud) == 0 && loud == 0);
    add(self, self->rows[0], 100, 0.01);
    assert_true(hear_witnesses(self, 5, &loud) < 0.3);
    add(self, ancestor, 150, 0.3);
    assert_true(hear_witnesses(self, 5, &loud) > 0.7);
    assert_int_equal(loud, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
        TEST(the_first_sequences_family_is_1_and_the_others_follow_by_size),
        TEST(the_first_sequence_sets_the_strand),
        TEST(a_distant_first_sequence_sets_it_too),
        TEST(without_the_first_sequence_the_majority_sets_it),
        TEST(a_shuffle_and_threads_change_nothing),
        TEST(a_flood_of_copies_hides_no_subfamily),
        TEST(copies_are_not_sampled_to_fill_the_bound),
        TEST(copies_do_not_vouch_for_their_flanks),
        TEST(a_stack_must_covary_but_a_row_may_lack_it),
        TEST(members_that_are_not_sampled_witness_a_pair_and_copies_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
