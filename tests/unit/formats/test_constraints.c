#include "support/format_checks.h"

#include "formats/knowledge_file.h"
#include "formats/probing/profiles.h"

#define HAIRPIN "GGGAAACCCA"
#define OTHER ">b\nGGAAAACC\n"
#define ALIGNED ">a\nGGG-AAACCCA\n>b\nGG--AAAACC-\n"

static bool knowledge_is_empty(const knowledge *self)
{
    for (int s = 0; s < self->count; s++) {
        const sequence_knowledge *known = &self->sequences[s];
        if (known->structure || known->rule || known->anchor || knowledge_has_profile(known))
            return false;
    }
    return true;
}

static const char *known_structure(const input *self, int s)
{
    return describe_pairs(self->knowledge.sequences[s].structure, self->family.sequences[s].length);
}

static void whole_structures_are_read_in_every_spelling(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {">a\n" HAIRPIN "\n(((...))). #FS\n" OTHER, "(((...)))."},
        {">a\nGGGAA\n<<<.. #FS\nACCCA\n.>>>. #FS\n" OTHER, "(((...)))."},
        {">a\n" HAIRPIN "\n((.A.)).a. #FS\n" OTHER, "((.[.)).]."},
        {">a\n" HAIRPIN "\n(((...))). ( -1.20)\n((,...,)). [ -1.4]\n frequency of mfe\n" OTHER,
         "(((...)))."},
        {">a\nGGGAA\nACCCA\n.....\n(...)\n" OTHER, ".....(...)"},
        {">a\nGGGAA\nACCCA\n<<...\n>>...\n" OTHER, "((...))..."},
        {">a\n" HAIRPIN "\n..........\n" OTHER, ".........."},
        {">a\n" HAIRPIN "\n.......... (  0.00)\n" OTHER, ".........."},
        {">a\n" HAIRPIN "\n(((...))).\n((.....)).\n" OTHER, "(((...)))."},
        {">a\n" HAIRPIN "\n..........\n((.....)).\n" OTHER, ".........."},
        {">a\n" HAIRPIN " -1.20 1.00\n(((...))). -1.20\n((.....)). -0.50\n" OTHER, "(((...)))."},
        {">a\n" HAIRPIN "\n(++.++..).\n" OTHER, "(.......)."},
        {">a\n-GGGAAACCCA\n((((...))))\n>b\nAGGGAAACCCA\n", "(((...)))."},
        {"# STOCKHOLM 1.0\na G-AAAC\n#=GR a SS <.___>\nb GGAAAC\n//\n", "(...)"},
        {"3 a\n1 G 0 2 3 1\n2 A 1 3 0 2\n3 C 2 0 1 3\n1 b\n1 A 0 0 0 1\n", "(.)"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        input read = input_of(cases[k].text);
        assert_string_equal(known_structure(&read, 0), cases[k].expected);
        input_free(&read);
    }
}

static void row_structures_can_be_ignored(void **unused)
{
    (void)unused;
    input read;
    bf_error err;
    assert_ok(input_parse("# STOCKHOLM 1.0\na GAC\n#=GR a SS <.>\nb GAC\n//\n", "in",
                          &(input_options){.ignore_row_structures = true}, &read, &err),
              &err);
    assert_true(knowledge_is_empty(&read.knowledge));
    input_free(&read);
}

static void rules_and_anchors_follow_the_residues(void **unused)
{
    (void)unused;
    input read = input_of(">a\nG-GGAAACCCA\n(-<|x.. #S\n>.). #S\n.....AA...B #1\n.....12...1 #2\n"
                          ">b\nGGAAAACC\n..A...B. #1\n..2...1. #2\n");
    const sequence_knowledge *a = &read.knowledge.sequences[0];
    const sequence_knowledge *b = &read.knowledge.sequences[1];
    assert_string_equal(a->rule, "(<|x..>.).");
    assert_string_equal(describe_pairs(a->rule_partner, 10), "(.......).");
    assert_null(b->rule);
    assert_int_equal(read.knowledge.anchor_count, 3);
    assert_memory_equal(a->anchor, ((int[]){-1, -1, -1, -1, 0, 1, -1, -1, -1, 2}),
                        10 * sizeof(int));
    assert_memory_equal(b->anchor, ((int[]){-1, -1, 1, -1, -1, -1, 2, -1}), 8 * sizeof(int));
    input_free(&read);
}

static void constraints_need_no_tag(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"...xxx....", "...xxx...."},   {"((.xxx.)).", "((.xxx.))."},
        {"|.........", "|........."},   {"xxxxxxxxxx", "xxxxxxxxxx"},
        {".....\nxxxxx", ".....xxxxx"}, {"xxx\n...\n.x..", "xxx....x.."},
        {"---xxx----", "...xxx...."},   {"#S ((.xxx.)).", "((.xxx.))."},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        for (int both = 0; both < 2; both++) {
            char text[100];
            snprintf(text, sizeof text, ">a\n" HAIRPIN "\n%s\n>b\n" HAIRPIN "\n%s\n", cases[k].text,
                     both ? cases[k].text : "");
            input read = input_of(text);
            assert_string_equal(describe_rows(&read), "a=" HAIRPIN " b=" HAIRPIN);
            assert_string_equal(read.knowledge.sequences[0].rule, cases[k].expected);
            assert_null(read.knowledge.sequences[0].structure);
            input_free(&read);
        }
    }
}

static void dots_among_constraints_leave_a_sequence_free(void **unused)
{
    (void)unused;
    input read = input_of(">a\n" HAIRPIN "\n..........\n" OTHER "..xx....\n");
    assert_null(read.knowledge.sequences[0].structure);
    assert_string_equal(read.knowledge.sequences[0].rule, "..........");
    input_free(&read);
}

static void a_pair_that_cannot_form_is_left_out(void **unused)
{
    (void)unused;
    input read = input_of(">a\n" HAIRPIN "\n(((..)..)) #S\n" OTHER);
    assert_string_equal(read.knowledge.sequences[0].rule, ".(......).");
    assert_contains(take_warning(), "left out (#FS allows any): G1-A10 of 'a', G3-A6 of 'a'");
    input_free(&read);
}

static void clustal_annotates_every_row(void **unused)
{
    (void)unused;
    input read = input_of("CLUSTAL\n\n#S ((.xx\na GGGAA\nb -GGAA\n#A1 A..B.\n\n"
                          "a ACCCA\nb ACCC-\n#S ..)).\n#1 .....\n");
    const sequence_knowledge *known = read.knowledge.sequences;
    assert_string_equal(known[0].rule, "((.xx..)).");
    assert_string_equal(known[1].rule, "(.xx..).");
    assert_int_equal(read.knowledge.anchor_count, 2);
    assert_true(known[1].anchor[2] == known[0].anchor[3] && known[1].anchor[2] >= 0);
    input_free(&read);
    read = input_of("CLUSTAL\n\na " HAIRPIN "\nb -GGAAACCC-\n#FS (((...))).\n");
    assert_string_equal(known_structure(&read, 0), "(((...))).");
    assert_string_equal(known_structure(&read, 1), "((...)).");
    input_free(&read);
}

static void anchors_outrank_a_starting_alignment(void **unused)
{
    (void)unused;
    static const char text[] = ">a\nAC-\nA.. #1\n>b\nACG\n.A. #1\n";
    bf_error err;
    input read = input_of(text);
    assert_int_equal(read.given, 0);
    assert_contains(take_warning(), "breaks the anchor at position 2 of 'b'");
    input_free(&read);
    assert_refused(input_parse(text, "in", &(input_options){.need_alignment = true}, &read, &err),
                   &err, "position 2 of 'b' out of its anchor's column");
}

static void constraints_that_cannot_be_met_are_refused(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"(((...)).. #FS", "in:3: structure of 'a': unbalanced: '(' at position 1"},
        {"(((...)))! #FS", "'!' at position 10"},
        {"(((...))) #FS", "in:3: the annotation of 'a' has length 9, but the sequence has 10"},
        {".((...))). #S", "in:3: constraint on 'a': unbalanced: ')' at position 9"},
        {"(((...)).. #S", "'(' at position 1 is never closed"},
        {"[.......]. #S", "'[' at position 1"},
        {"é........ #S", "'é' at position 1 is not ASCII"},
        {"........<. #S", "position 9 is marked '<'"},
        {">......... #S", "position 1 is marked '>'"},
        {"|.....xxx. #S", "position 1 is marked '|'"},
        {".......... #T", "in:3: unknown annotation '#T'"},
        {".A.....A.. #1", "position 2 and position 8 of 'a' have the same name"},
        {".A.....B.. #1\n>c\nACG\nB.A #1", "are out of order"},
        {"Z.A....B.. #1\n>c\nACG\nB.C #1\n>d\nACG\nCA. #1", "are out of order"},
        {">c\nA-G\n.A. #1", "annotation of 'c': 'A' at position 2 marks a gap"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        input read;
        bf_error err;
        output *out = capture_begin();
        output_format(out, ">a\n" HAIRPIN "\n%s\n" OTHER, cases[k].text);
        assert_refused(input_parse(capture_end(out), "in", NULL, &read, &err), &err,
                       cases[k].expected);
    }
}

static void a_structure_file_may_hold_a_consensus(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        "((.....)).\n",
        "My fold (2020)\n((......)). (-3.2)\n",
        ">consensus\nGGG_AAACCCA\n<<______>>:\n",
        "#=GC SS_cons ((......)).\n//\n",
        "# STOCKHOLM 1.0\na GGGAAACCCA\n#=GR a SS ..........\n#=GC SS_cons ((.....)).\n//\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++) {
        bf_error err;
        input read = input_of(ALIGNED);
        assert_ok(input_read_structure(&read, memory_file(texts[k]), NULL, &err), &err);
        assert_true(read.given & PART_STRUCTURE);
        assert_string_equal(describe_pairs(read.state.structure.partner, 10), "((.....)).");
        assert_true(knowledge_is_empty(&read.knowledge));
        input_free(&read);
    }
}

static void a_structure_file_may_hold_known_structures(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        ">b\nGGAAAACC\n(......)\n>a\nGGGAAACCCA\n",
        ">b text\n(......)\n",
        "GGAAAACC\n(......)\n",
        ">renamed\nggaaaacc\n(......)\n",
        "1 G 8\n2 G 0\n3 A 0\n4 A 0\n5 A 0\n6 A 0\n7 C 0\n8 C 1\n",
        ">b\n(......)\n>b\n........\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++) {
        bf_error err;
        input read = input_of(ALIGNED);
        assert_ok(input_read_structure(&read, memory_file(texts[k]), &kept_warnings, &err), &err);
        assert_string_equal(known_structure(&read, 0), "none");
        assert_string_equal(known_structure(&read, 1), "(......)");
        assert_false(read.given & PART_STRUCTURE);
        input_free(&read);
    }
    assert_contains(take_warning(), ":3: 'b' has a structure already");
}

static void a_structure_belongs_to_the_sequence_with_its_residues(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"#Name: x\n" HAIRPIN "\n(((...))).\n", ""},
        {"GGAAAAACCA\n..........\n" HAIRPIN "\n(((...))).\n", ""},
        {">first\n" HAIRPIN "\n(((...))).\n>second\n((.....)).\n", "has a structure already"},
        {">first\n" HAIRPIN "\n(((...))).\n((.....)).\n", ":4: only the first structure"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        bf_error err;
        input read = input_of(">b\nGGAAAAACCA\n>a\n" HAIRPIN "\n");
        take_warning();
        assert_ok(input_read_structure(&read, memory_file(cases[k].text), &kept_warnings, &err),
                  &err);
        assert_string_equal(known_structure(&read, 1), "(((...))).");
        assert_false(read.given & PART_STRUCTURE);
        assert_contains(take_warning(), cases[k].expected);
        input_free(&read);
    }
}

static void a_structure_file_that_does_not_fit_is_refused(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"((.....)).\n", "needs an aligned INPUT"},
        {">x\nAAA\n...\n>b\n........\n", "'x' has neither the name nor the residues"},
        {">b\nGGAUAACC\n........\n", "at position 4"},
        {">b\n(....)\n", "has length 6, but the sequence has 8"},
        {">b\nGGAAAACC\n", "no structure found"},
        {">b\nGGAAAACC\nx....... #S\n", "belong in INPUT"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        bf_error err;
        input read = input_of(">a\n" HAIRPIN "\n" OTHER);
        assert_refused(input_read_structure(&read, memory_file(cases[k].text), NULL, &err), &err,
                       cases[k].expected);
        input_free(&read);
    }
}

static const char stored[] = "# braidfold knowledge 2\n"
                             "sequence a GGGAAACCCA\n"
                             "structure 9 8 0 0 0 0 0 2 1 0\n"
                             "anchor 0 0 0 1 0 0 0 0 0 0\n"
                             "sequence b GGAAAACC\n"
                             "rule (<.x...)\n"
                             "anchor 0 0 1 0 0 0 0 0\n"
                             "end\n";

static const char *stored_text(const family *sequences, const knowledge *known)
{
    output *out = capture_begin();
    knowledge_write(out, sequences, known);
    return capture_end(out);
}

static void knowledge_is_stored_and_read_back(void **unused)
{
    (void)unused;
    bf_error err;
    knowledge again;
    input read = input_of(">a\n" HAIRPIN "\n((.....)). #FS\n...A...... #1\n" OTHER
                          "(<.x...) #S\n..A..... #1\n>c\nA\n");
    char option[100];
    snprintf(option, sizeof option, "b=%s", memory_file("1 0\n2 1\n"));
    assert_ok(profiles_read(PROBE_SHAPE, (const char *[]){option}, 1, &read.family, NULL,
                            &read.knowledge, &err),
              &err);
    char *profiled = strdup(stored_text(&read.family, &read.knowledge));
    assert_contains(profiled, "# braidfold knowledge 2\n");
    assert_contains(profiled, "\nSHAPE fitted 0.0 1.0 nan nan nan nan nan nan\nend\n");
    assert_ok(knowledge_parse(profiled, "in", &read.family, &again, &err), &err);
    assert_string_equal(stored_text(&read.family, &again), profiled);
    knowledge_free(&again);
    free(profiled);
    assert_ok(knowledge_parse(stored, "in", &read.family, &again, &err), &err);
    assert_string_equal(stored_text(&read.family, &again), stored);
    assert_int_equal(again.anchor_count, 1);
    assert_int_equal(again.sequences[1].rule_partner[0], 7);
    knowledge_free(&again);
    input_free(&read);
}

static void damaged_knowledge_is_refused(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"3\nend\n", ":1: expected"},
        {"2\nsequence a GAC\nDMS fitted 0 inf 0\n", "damaged"},
        {"2\nsequence a GAC\nSHAPE 2 0 0 0\n", "damaged"},
        {"2\n", "cut short"},
        {"2\nrule ...\n", ":2: the line 'rule' is damaged"},
        {"2\nsequence a GAG\n", "another family"},
        {"2\nsequence a GAC\nstructure 3 0 0\n", "damaged"},
        {"2\nsequence a GAC\nanchor 0 99 0\n", "damaged"},
        {"2\nsequence a GAC\nanchor 1 0 1\nend\n", "out of order"},
    };
    input read = input_of(">a\nGAC\n" OTHER);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char text[100];
        knowledge known;
        bf_error err;
        snprintf(text, sizeof text, "# braidfold knowledge %s", cases[k].text);
        assert_refused(knowledge_parse(text, "in", &read.family, &known, &err), &err,
                       cases[k].expected);
    }
    input_free(&read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_structures_are_read_in_every_spelling),
        cmocka_unit_test(row_structures_can_be_ignored),
        cmocka_unit_test(rules_and_anchors_follow_the_residues),
        cmocka_unit_test(constraints_need_no_tag),
        cmocka_unit_test(dots_among_constraints_leave_a_sequence_free),
        cmocka_unit_test(a_pair_that_cannot_form_is_left_out),
        cmocka_unit_test(clustal_annotates_every_row),
        cmocka_unit_test(a_structure_belongs_to_the_sequence_with_its_residues),
        cmocka_unit_test(anchors_outrank_a_starting_alignment),
        cmocka_unit_test(constraints_that_cannot_be_met_are_refused),
        cmocka_unit_test(a_structure_file_may_hold_a_consensus),
        cmocka_unit_test(a_structure_file_may_hold_known_structures),
        cmocka_unit_test(a_structure_file_that_does_not_fit_is_refused),
        cmocka_unit_test(knowledge_is_stored_and_read_back),
        cmocka_unit_test(damaged_knowledge_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
