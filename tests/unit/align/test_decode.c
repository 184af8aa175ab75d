/* Decoding and the gap factor, on match probabilities that are written out. */
#include <stdio.h>

#include "align/gain_table.h"
#include "align/gap_factor.h"
#include "core/sparse_build.h"
#include "support/format_checks.h"

enum { MOST_LINKS = 3 };

typedef struct {
    input source;
    sequence_pair links[MOST_LINKS];
    match_probabilities probabilities;
    pool memory;
} problem;

static void problem_init(problem *self, const char *text)
{
    *self = (problem){.source = input_of(text)};
    self->probabilities =
        (match_probabilities){&self->source.family, self->links, 0, &self->source.knowledge, NULL};
}

static void problem_free(problem *self)
{
    input_free(&self->source);
    pool_free(&self->memory);
}

/* Two characters for each residue of a: the residue of b that it matches, and how many tenths
 * likely that is. */
static void add_link(problem *self, int a, int b, const char *matches)
{
    sparse_builder builder = {0};
    int i = 0;
    for (; *matches != '\0'; matches += 2, i++)
        if (matches[0] != '-')
            sparse_add(&builder, i, matches[0] - '0', (float)(matches[1] - '0') / 10);
    self->links[self->probabilities.link_count++] = (sequence_pair){
        .a = a, .b = b, .weight = 1, .matches = sparse_finish(&builder, i, &self->memory)};
}

/* `pair` gives two columns to pair before annealing, or is null. */
static void assert_decodes(const problem *self, double gap_factor, const int *pair,
                           const char *rows, const char *brackets)
{
    bf_error err = {0};
    input decoded = {.family = self->source.family, .given = PART_ALIGNMENT};
    alignment *columns = &decoded.state.alignment;
    structure *pairs = &decoded.state.structure;
    assert_ok(decode_alignment(&self->probabilities, columns, &err), &err);
    assert_ok(structure_init(pairs, columns->columns, columns->columns, &err), &err);
    if (pair != NULL)
        structure_pair(pairs, pair[0], pair[1], 0);
    assert_ok(gap_factor_apply(&self->probabilities, gap_factor, columns, pairs, &err), &err);
    assert_string_equal(describe_rows(&decoded), rows);
    if (pair != NULL)
        assert_string_equal(describe_pairs(pairs->partner, pairs->length), brackets);
    state_free(&decoded.state);
}

static void takes_the_heaviest_of_crossing_matches(void **unused)
{
    problem p;
    (void)unused;
    problem_init(&p, ">a\nACG\n>b\nCGAU\n");
    add_link(&p, 0, 1, "270414");
    assert_decodes(&p, 0, NULL, "a=ACG-- b=-CGAU", NULL);
    problem_free(&p);
}

static void needs_only_a_connected_set_of_links(void **unused)
{
    problem p;
    (void)unused;
    problem_init(&p, ">a\nAG\n>b\nACG\n>c\nCG\n");
    add_link(&p, 0, 1, "0929");
    add_link(&p, 1, 2, "--0919");
    assert_decodes(&p, 0, NULL, "a=A-G b=ACG c=-CG", NULL);
    problem_free(&p);
}

static void anchors_beat_any_evidence_and_any_gap_factor(void **unused)
{
    problem p;
    (void)unused;
    problem_init(&p, ">a\nACG\n1.. #1\n>b\nACG\n..1 #1\n");
    add_link(&p, 0, 1, "091929");
    assert_decodes(&p, 0, NULL, "a=--ACG b=ACG--", NULL);
    assert_decodes(&p, 50, NULL, "a=--ACG b=ACG--", NULL);
    problem_free(&p);
}

/* a and b are merged first, and must not put their anchors in an order that c cannot follow. */
static void anchors_that_two_sequences_do_not_share_keep_their_order(void **unused)
{
    problem p;
    (void)unused;
    problem_init(&p, ">a\nAC\n.1 #1\n>b\nAC\n2. #1\n>c\nCA\n12 #1\n");
    add_link(&p, 0, 1, "0919");
    add_link(&p, 0, 2, "0111");
    assert_decodes(&p, 0, NULL, "a=AC-- b=--AC c=-CA-", NULL);

    bf_error err = {0};
    alignment columns;
    int *anchors = p.source.knowledge.sequences[0].anchor;
    anchors[0] = p.source.knowledge.sequences[1].anchor[0];
    assert_refused(decode_alignment(&p.probabilities, &columns, &err), &err, "different orders");
    problem_free(&p);
}

static void the_gap_factor_frees_doubtful_residues(void **unused)
{
    problem p;
    (void)unused;
    problem_init(&p, ">a\nACG\n>b\nACG\n");
    add_link(&p, 0, 1, "091623");
    assert_decodes(&p, 0, NULL, "a=ACG b=ACG", NULL);
    assert_decodes(&p, 1, NULL, "a=ACG- b=AC-G", NULL);
    assert_decodes(&p, 4, NULL, "a=AC-G- b=A-C-G", NULL);
    problem_free(&p);
}

static void both_sides_of_a_pair_stay_or_go_together(void **unused)
{
    problem p;
    (void)unused;
    problem_init(&p, ">a\nGAC\n>b\nGAC\n>c\nGAC\n");
    add_link(&p, 0, 1, "091923");
    add_link(&p, 0, 2, "091923");
    add_link(&p, 1, 2, "091929");
    assert_decodes(&p, 1, (int[]){0, 2}, "a=GAC b=GAC c=GAC", "(.)");
    assert_decodes(&p, 4, (int[]){0, 2}, "a=G-AC- b=-GA-C c=-GA-C", ".(..)");
    problem_free(&p);
}

static void a_start_keeps_within_its_capacity(void **unused)
{
    problem p;
    bf_error err = {0};
    alignment narrow;
    (void)unused;
    assert_ok(alignment_init(&narrow, 2, 4, &err), &err);
    problem_init(&p, ">a\nACG\n>b\nGCA\n");
    add_link(&p, 0, 1, "29----");
    assert_ok(decode_start_alignment(&p.probabilities, NULL, &narrow, &err), &err);
    assert_int_equal(narrow.columns, 3);
    problem_free(&p);
    problem_init(&p, ">a\nACG\n1.. #1\n>b\nGCA\n..1 #1\n");
    assert_refused(decode_start_alignment(&p.probabilities, NULL, &narrow, &err), &err,
                   "need 5 columns");
    problem_free(&p);
    alignment_free(&narrow);
}

/* Sequence s is a stretch of one ancestor, whose sites are the true columns. Each is linked to the
 * next ones by its true matches and by fainter false ones, in a ring. */
static void many_sequences_find_their_true_columns(void **unused)
{
    enum { COUNT = 150, LENGTH = 30, OFFSETS = 7, REACH = 3 };
    problem p;
    char text[COUNT * (LENGTH + 8)], *end = text;
    (void)unused;
    for (int s = 0; s < COUNT; s++)
        end += sprintf(end, ">s%d\n%.*s\n", s, LENGTH, "ACGUACGUACGUACGUACGUACGUACGUACGU");
    problem_init(&p, text);
    sequence_pair *links = POOL_NEW(&p.memory, sequence_pair, COUNT * REACH);
    sparse_builder builder = {0};
    for (int l = 0; l < COUNT * REACH; l++) {
        const int s = l / REACH, other = (s + 1 + l % REACH) % COUNT;
        const int a = min_int(s, other), b = max_int(s, other);
        for (int i = 0; i < LENGTH; i++) {
            const int j = i + a % OFFSETS - b % OFFSETS;
            /* The false match shares a bucket of the gain table with the true one. */
            const int rival = (j + 2 * GAIN_BUCKETS) % GAIN_BUCKETS;
            if (rival != j)
                sparse_add(&builder, i, rival, 0.01F);
            if (j >= 0 && j < LENGTH)
                sparse_add(&builder, i, j, 0.5F + 0.04F * (float)(l % 11));
        }
        links[l] = (sequence_pair){a, b, .weight = 1,
                                   .matches = sparse_finish(&builder, LENGTH, &p.memory)};
    }

    bf_error err = {0};
    alignment columns;
    const match_probabilities probabilities = {&p.source.family, links, COUNT * REACH, NULL, NULL};
    assert_ok(decode_alignment(&probabilities, &columns, &err), &err);
    assert_int_equal(columns.columns, LENGTH + OFFSETS - 1);
    for (int s = 0; s < COUNT; s++)
        for (int i = 0; i < LENGTH; i++)
            assert_int_equal(alignment_row(&columns, s)[i + s % OFFSETS], i);
    alignment_free(&columns);
    problem_free(&p);
}

static void count_tick(void *ticks, double share)
{
    (void)share;
    ++*(int *)ticks;
}

static void a_watch_hears_of_each_merge_and_can_stop_them(void **unused)
{
    (void)unused;
    problem p;
    problem_init(&p, ">a\nGGAC\n>b\nGGAC\n>c\nGAC\n>d\nGGC\n");
    atomic_bool stop = false;
    int ticks = 0;
    const work_watch watch = {&stop, count_tick, &ticks};
    p.probabilities.watch = &watch;
    bf_error err = {0};
    alignment columns;
    assert_ok(decode_rough_alignment(&p.probabilities, &columns, &err), &err);
    assert_int_equal(ticks, 3);
    alignment_free(&columns);

    stop = true;
    assert_int_equal(decode_alignment(&p.probabilities, &columns, &err), BF_ERR_IO);
    assert_non_null(strstr(err.message, "stopped"));
    problem_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_the_heaviest_of_crossing_matches),
        cmocka_unit_test(needs_only_a_connected_set_of_links),
        cmocka_unit_test(anchors_beat_any_evidence_and_any_gap_factor),
        cmocka_unit_test(anchors_that_two_sequences_do_not_share_keep_their_order),
        cmocka_unit_test(the_gap_factor_frees_doubtful_residues),
        cmocka_unit_test(both_sides_of_a_pair_stay_or_go_together),
        cmocka_unit_test(a_start_keeps_within_its_capacity),
        cmocka_unit_test(many_sequences_find_their_true_columns),
        cmocka_unit_test(a_watch_hears_of_each_merge_and_can_stop_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
