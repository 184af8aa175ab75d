/* Random states with awkward names go through each writer and its reader. */
#include "support/format_checks.h"

#include <math.h>

#include "core/random.h"
#include "formats/alignment_write.h"
#include "formats/newick.h"
#include "formats/nexus_write.h"
#include "formats/state_file.h"
#include "formats/structure_write.h"
#include "formats/trace_file.h"
#include "support/alignments.h"

enum { SEEDS = 40 };

static const char *const names[] = {
    "<script>a&b'(c)", "=1+1", "#x", "//", "2", "é|:;,[", "\\#", "\"q", "1", "a/1-9", "#=GF"};

/* Each new leaf splits a random edge. */
static void grow_tree(tree *self, gsl_rng *rng)
{
    tree_edge edges[2 * COUNT_OF(names)] = {{{0, 1}, 0}};
    for (int leaf = 2; leaf < self->leaves; leaf++) {
        const int inner = self->leaves + leaf - 2;
        const int count = 2 * leaf - 3;
        tree_edge *split = &edges[random_below(rng, count)];
        edges[count] = (tree_edge){{inner, split->node[1]}, 0};
        edges[count + 1] = (tree_edge){{inner, leaf}, 0};
        split->node[1] = inner;
    }
    for (int e = 0; e < self->edge_count; e++)
        tree_connect(self, e, edges[e].node[0], edges[e].node[1], exp(5 - 35 * random_unit(rng)));
}

static void add_pairs(structure *self, gsl_rng *rng)
{
    for (int attempt = 0; attempt < self->length; attempt++) {
        const int i = random_below(rng, self->length);
        const int j = random_below(rng, self->length);
        const int page = random_below(rng, PAGES);
        if (i < j && self->partner[i] == UNPAIRED && self->partner[j] == UNPAIRED &&
            !structure_crosses(self, i, j, page))
            structure_pair(self, i, j, page);
    }
}

static input random_input(int seed)
{
    pool memory = {0};
    bf_error err;
    gsl_rng *rng = random_create(&memory, (uint64_t)seed, 0);
    const int count = 2 + seed % (COUNT_OF(names) - 1);
    const int width = 1 + random_below(rng, 150);
    output *out = capture_begin();
    for (int s = 0; s < count; s++) {
        output_format(out, ">%s\nA", names[s]);
        for (int c = 1; c < width; c++)
            output_char(out, "ACGUACGUNXR---"[random_below(rng, 14)]);
        output_char(out, '\n');
    }
    input made = input_of(capture_end(out));
    const int columns = made.state.alignment.columns;
    assert_ok(structure_init(&made.state.structure, columns, columns, &err), &err);
    assert_ok(tree_init(&made.state.tree, count, &err), &err);
    add_pairs(&made.state.structure, rng);
    grow_tree(&made.state.tree, rng);
    pool_free(&memory);
    return made;
}

/* Equal text means equal bits, since a leaf's length is seen to survive. */
static void assert_same_tree(const tree *a, const tree *b)
{
    output *out = capture_begin();
    newick_write(out, a, NULL);
    char *first = strdup(capture_end(out));
    out = capture_begin();
    newick_write(out, b, NULL);
    assert_string_equal(capture_end(out), first);
    free(first);
    for (int s = 0; s < a->leaves; s++)
        assert_true(a->edges[a->nodes[s].edge[0]].length == b->edges[b->nodes[s].edge[0]].length);
}

static void assert_same_family(const family *a, const family *b)
{
    assert_int_equal(a->count, b->count);
    for (int s = 0; s < a->count; s++) {
        assert_string_equal(a->sequences[s].name, b->sequences[s].name);
        assert_string_equal(a->sequences[s].letters, b->sequences[s].letters);
    }
}

static void states_come_back_exactly(void **unused)
{
    (void)unused;
    for (int seed = 0; seed < SEEDS; seed++) {
        input made = random_input(seed);
        output *out = capture_begin();
        for (uint64_t number = 0; number < 3; number++)
            state_file_write(out, &made.family, &made.state, number);
        state_reader *reader;
        const state *at;
        bool found;
        bf_error err;
        assert_ok(state_reader_open(memory_file(capture_end(out)), false, &reader, &err), &err);
        for (int k = 0; k < 2; k++) {
            assert_ok(state_reader_skip(reader, &found, &err), &err);
            assert_true(found);
        }
        assert_ok(state_reader_next(reader, &at, &err), &err);
        assert_same_family(state_reader_family(reader), &made.family);
        assert_true(alignment_equal(&at->alignment, &made.state.alignment));
        assert_true(structure_equal(&at->structure, &made.state.structure));
        assert_same_tree(&at->tree, &made.state.tree);
        assert_ok(state_reader_next(reader, &at, &err), &err);
        assert_null(at);
        state_reader_close(reader);
        input_free(&made);
    }
}

static void alignments_and_nexus_trees_come_back(void **unused)
{
    (void)unused;
    void (*const writers[])(output *, const family *, const alignment *) = {fasta_write,
                                                                            clustal_write};
    for (int seed = 0; seed < SEEDS; seed++) {
        input made = random_input(seed);
        output *out = capture_begin();
        writers[seed / 20](out, &made.family, &made.state.alignment);
        input again = input_of(capture_end(out));
        assert_same_family(&again.family, &made.family);
        assert_true(alignment_equal(&again.state.alignment, &made.state.alignment));

        bf_error err;
        out = capture_begin();
        nexus_trees_begin(out, &made.family);
        nexus_trees_add(out, &made.state.tree, 0);
        nexus_trees_end(out);
        assert_ok(input_read_tree(&again, memory_file(capture_end(out)), NULL, &err), &err);
        assert_same_tree(&again.state.tree, &made.state.tree);
        input_free(&again);
        input_free(&made);
    }
}

static void structures_come_back(void **unused)
{
    (void)unused;
    void (*const writers[])(output *, const sequence *,
                            const structure *) = {dot_bracket_write, ct_write, bpseq_write};
    for (int seed = 0; seed < SEEDS; seed++) {
        input made = random_input(seed);
        structure pairs[COUNT_OF(names)];
        bf_error err;
        output *out = capture_begin();
        for (int s = 0; s < made.family.count; s++) {
            assert_ok(structure_init(&pairs[s], 0, made.family.longest, &err), &err);
            structure_project(&made.state.structure, alignment_row(&made.state.alignment, s),
                              &pairs[s]);
            writers[seed % 3](out, &made.family.sequences[s], &pairs[s]);
        }
        input again;
        assert_ok(input_parse(capture_end(out), "in",
                              &(input_options){.trust_row_structures = true}, &again, &err),
                  &err);
        assert_same_family(&again.family, &made.family);
        for (int s = 0; s < made.family.count; s++) {
            assert_memory_equal(again.knowledge.sequences[s].structure, pairs[s].partner,
                                sizeof(int) * (size_t)pairs[s].length);
            structure_free(&pairs[s]);
        }
        input_free(&again);
        input_free(&made);
    }
}

static void a_consensus_has_all_its_lines(void **unused)
{
    (void)unused;
    input read = input_of("# STOCKHOLM 1.0\na GA-NC\nb GC-NC\nc GCA-U\n#=GC SS_cons <...>\n//\n");
    const float sure[] = {0.95F, 0.94F, 0.05F, 0.04F};
    structure pairs = {4, 4, (int[]){3, UNPAIRED, UNPAIRED, 0}, (uint8_t[]){1, 0, 0, 1}};
    output *out = capture_begin();
    stockholm_write(out,
                    &(annotated_alignment){&read.family, &read.state.alignment, "id", "A remark",
                                           &read.state.structure,
                                           .row_structures = (structure[]){pairs, pairs, pairs},
                                           .confidence = (const float *[]){sure, sure, sure}});
    const char *text = capture_end(out);
    assert_contains(text, "# STOCKHOLM 1.0\n#=GF ID id\n#=GF CC A remark\na             GA-NC\n"
                          "#=GR a SS     A...a\n#=GR a PP     *9.10\n");
    assert_contains(text, "#=GC SS_cons  <...>\n#=GC seq_cons Gc.nc\n//\n");
    input_free(&read);
}

#define RECORD(lines) "# STOCKHOLM 1.0\n#=GF NH (a:1,b:1);\n" lines "//\n"
#define FIRST RECORD("a GGGCCC\nb GGGCC-\n")

/* The number of states, or -1 after an error. */
static int count_states(const char *text, size_t size, bool growing, bf_error *err)
{
    state_reader *reader;
    const state *at = NULL;
    int count = 0;
    bf_status status = state_reader_open(memory_file_bytes(text, size), growing, &reader, err);
    while (status == BF_OK && (status = state_reader_next(reader, &at, err)) == BF_OK && at != NULL)
        count++;
    state_reader_close(reader);
    return status == BF_OK ? count : -1;
}

static void a_growing_file_may_be_cut_anywhere(void **unused)
{
    (void)unused;
    static const char text[] = FIRST FIRST;
    const size_t record = strlen(FIRST);
    bf_error err;
    for (size_t size = 0; size <= 2 * record; size++)
        assert_int_equal(count_states(text, size, true, &err), (size + 1) / record);
    assert_int_equal(count_states(text, 2 * record - 5, false, &err), -1);
    assert_contains(err.message, "lacks its last line");
}

static void states_of_other_programs_are_checked(void **unused)
{
    (void)unused;
    static const char usable[] = FIRST RECORD("b -GGGCC\na GGGCCC\n#=GC SS_cons ([.)].\n");
    static const text_case cases[] = {
        {FIRST RECORD("a GGGCCC\n"), "'b' in the record that ends here"},
        {FIRST RECORD("a GGGCCC\nb GGGCC-\nc AAAAAA\n"), "'c' in the record"},
        {FIRST RECORD("a GGGCCC\nb GGGCC\n"), "unequal width"},
        {RECORD("a GGGCCC\nb GGGCC-\n#=GC SS_cons <AB>ab\n"), "third page"},
        {"# STOCKHOLM 1.0\na A\nb A\n//\n", "has no tree"},
        {">a\nA\n", ":1: expected '# STOCKHOLM"},
    };
    bf_error err;
    assert_int_equal(count_states(usable, strlen(usable), false, &err), 2);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        assert_int_equal(count_states(cases[k].text, strlen(cases[k].text), false, &err), -1);
        assert_contains(err.message, cases[k].expected);
    }
}

static void a_trace_comes_back_exactly(void **unused)
{
    (void)unused;
    input made = random_input(7);
    const trace_row row =
        trace_row_of(1ULL << 40, &made.state, &(state_scores){-1.0 / 3, -2, 1e-300, 0, -0.1});
    output *out = capture_begin();
    trace_write_header(out);
    trace_write_row(out, &row);
    output_text(out, "5\t-1.");
    const char *path = memory_file(capture_end(out));
    trace_row *rows;
    size_t count;
    bf_error err;
    assert_ok(trace_read(path, true, &rows, &count, &err), &err);
    assert_int_equal(count, 1);
    assert_memory_equal(rows, &row, sizeof row);
    free(rows);
    assert_refused(trace_read(path, false, &rows, &count, &err), &err, ":3: a row of the trace");
    assert_refused(trace_read(memory_file("Gen\tLnL\n"), false, &rows, &count, &err), &err,
                   "header");
    input_free(&made);
}

static void clustal_lines_up_names_by_their_characters(void **unused)
{
    (void)unused;
    input made = input_of(">αβγδ\nAC-U\n>plain\nAGGU\n");
    output *out = capture_begin();
    clustal_write(out, &made.family, &made.state.alignment);
    const char *text = capture_end(out);
    assert_contains(text, "\nαβγδ        AC-U\nplain       AGGU\n            *  *\n");
    input again = input_of(text);
    assert_string_equal(describe_rows(&again), "αβγδ=AC-U plain=AGGU");
    input_free(&again);
    input_free(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(states_come_back_exactly),
        cmocka_unit_test(alignments_and_nexus_trees_come_back),
        cmocka_unit_test(clustal_lines_up_names_by_their_characters),
        cmocka_unit_test(structures_come_back),
        cmocka_unit_test(a_consensus_has_all_its_lines),
        cmocka_unit_test(a_growing_file_may_be_cut_anywhere),
        cmocka_unit_test(states_of_other_programs_are_checked),
        cmocka_unit_test(a_trace_comes_back_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
