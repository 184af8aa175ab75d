#include "support/format_checks.h"

#define STOCKHOLM "# STOCKHOLM 1.0\n"
#define NEXUS "#NEXUS\nbegin data;\n"

static void assert_rows(const text_case *cases, int count)
{
    for (int k = 0; k < count; k++) {
        input read = input_of(cases[k].text);
        assert_string_equal(describe_rows(&read), cases[k].expected);
        assert_string_equal(take_warning(), "");
        input_free(&read);
    }
}

static void assert_input_refused(const char *text, const input_options *options, const char *part)
{
    input read;
    bf_error err;
    assert_refused(input_parse(text, "in", options, &read, &err), &err, part);
    assert_null(read.family.sequences);
}

static void every_format_gives_the_same_alignment(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        ">a\nGGGAAACCCAUU\n>b\nGG-AAAC-CAUU\n",
        "2 tRNAs\n; note\n# note\n\n > a first\n 1 ggg aaa\n 7\tcccatt*\n\n>b\nGG.AAA\nC~CAUU",
        "2024 10\n>a\n-GGGAAA.CCCAUU\n>b\n-GG-AAA.C-CAUU\n",
        "Multiple sequence alignment\n>a\nGGGAAACCCAUU\n>b\nGG-AAAC-CAUU\n",
        STOCKHOLM "#=GS a DE text\na GGGAAA\n#=GR a PP ******\nb GG-AAA\n\na CCCAUU\nb C_CAUU\n//",
        "CLUSTAL W (1.83)\n\na GGGAAA 6\nb GG-AAA 5\n  ** ***\n\n# a note\na CCCAUU 12\nb C-CAUU "
        "10\n",
        "MUSCLE (3.8) multiple sequence alignment\n\na GGGAAACCCAUU\nb GG-AAAC-CAUU\n",
        " 2 12\na GGGAAA CCCAUU\nb GG-AAA C-CAUU\n",
        " 2 12 I\na GGGAAA\nb GG-AAA\n\nCCCAUU\nC-CAUU\n",
        "2 12\na\nGGGAAA\nCCCAUU\nb GG-AAA\nC-CAUU\n",
        "2 12\na         GGGAAACCCAUU\nb         GG-AAAC-CAUU\n# end\n",
        NEXUS "dimensions ntax=2 nchar = 12;\nformat datatype=dna gap=~ matchchar=.;\nmatrix\n"
              "[a [nested] note]\n'a' GGGAAA\nCCCATT\nb ..~....~....;\nend;",
        "#nexus\nbegin taxa; dimensions ntax=2; taxlabels a b; end;\nbegin characters;\n"
        "dimensions nchar=12; format interleave;\nmatrix\na GGG AAA\nb GG- AAA\n\n"
        "a CCCAUU\nb C-CAUU\n;\nend;\nbegin distances; matrix a 0 b 1 0; end;",
    };
    for (int k = 0; k < COUNT_OF(texts); k++)
        assert_rows(&(text_case){texts[k], "a=GGGAAACCCAUU b=GG-AAAC-CAUU"}, 1);
}

static void letters_and_names_are_kept(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {">a\nacgtRYKMSWBDHVNx?\n>b\nA\n", "a=ACGURYKMSWBDHVNXN b=A"},
        {">é/1|:(),'<&=\nAC\n>#x y\nA\n>//\nA", "é/1|:(),'<&==AC #x=A //=A"},
        {">clone #1\nAC\n>other #2\nA\n", "clone=AC other=A"},
        {STOCKHOLM "\\#x AC\n\\// AG\n//\n", "#x=AC //=AG"},
        {"2 4\nHomo sap. ACGU\nPan_trogloAC-U\n", "Homo_sap.=ACGU Pan_troglo=AC-U"},
        {NEXUS "format missing=? ;matrix\n'Homo sapiens' A{AG}(CT)?\n'it''s' ACGU\n;",
         "Homo_sapiens=ARYN it's=ACGU"},
        {">a\nACGU\n....\n>b\nACGU\nACGU\n", "a=ACGU---- b=ACGUACGU"},
        {"2 ENERGY = -1.2 x y\n1 G 0 2 0 1\n2 A 1 0 0 2\n1 dG = -1 [initially -2] z\n1 C 0 0 0 1\n",
         "x=GA z=C"},
        {"Filename: x.bpseq\nOrganism: Some one\n1 G 0\n2 A 0\n# y\n1 C 0\n\n1 U 0\n",
         "x=GA y=C sequence3=U"},
    };
    assert_rows(cases, COUNT_OF(cases));
}

static void doubtful_input_is_read_with_a_warning(void **unused)
{
    (void)unused;
    input read = input_of(">Homo sapiens  1\nAC\n>b\nA\n>Homo erectus\nAG\n");
    assert_string_equal(describe_rows(&read), "Homo_sapiens_1=AC b=A Homo_erectus=AG");
    assert_contains(take_warning(), "Homo_sapiens_1, Homo_erectus");
    input_free(&read);

    read = input_of(">a\nA-C\n>b\nAG\n");
    assert_string_equal(describe_rows(&read), "a=AC b=AG");
    assert_contains(take_warning(), "in:3: rows of unequal width");
    input_free(&read);
    assert_input_refused(">a\nA-C\n>b\nAG\n", &(input_options){.need_alignment = true},
                         "in:3: rows");
}

static void only_gaps_or_the_format_make_rows_an_alignment(void **unused)
{
    (void)unused;
    static const struct {
        const char *text;
        bool gapped;
    } cases[] = {{">a\nAC\n>b\nAG\n", false},
                 {">a\nA-C\n>b\nA-G\n", false},
                 {">a\nA-\n>b\nAG\n", true},
                 {STOCKHOLM "a AC\nb AG\n//\n", true}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        input read = input_of(cases[k].text);
        assert_int_equal(read.given, PART_ALIGNMENT);
        assert_int_equal(read.gapped, cases[k].gapped);
        input_free(&read);
    }
}

static void consensus_and_tree_come_with_the_alignment(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        STOCKHOLM "#=GF NH (a:1,b:\n#=GF NH 2);\na G-GAAC\nb GAGA-C\n#=GC SS_cons <A_:a>\n//\n",
        STOCKHOLM "#=GF NH (a:3,b:0);\na -G-GAACA\nb -GAGA-CA\n#=GC SS_cons (<[..>])\n//\n",
    };
    static const char *const structures[] = {"((..))", "([..)]."};
    for (int k = 0; k < COUNT_OF(texts); k++) {
        input read = input_of(texts[k]);
        assert_int_equal(read.given, PART_ALL);
        assert_string_equal(
            describe_pairs(read.state.structure.partner, read.state.structure.length),
            structures[k]);
        assert_true(tree_length(&read.state.tree) == 3);
        input_free(&read);
    }
    input read = input_of(">a\nGA-C\n>b\nGAAC\n>structure\n(..)\n");
    assert_string_equal(describe_pairs(read.state.structure.partner, 4), "(..)");
    input_free(&read);
    read =
        input_of(NEXUS "matrix\na AC\nb AG\n;end;\nbegin trees; translate 1 a, 2 b; tree t=(1,2);");
    assert_int_equal(read.given, PART_ALIGNMENT | PART_TOPOLOGY);
    input_free(&read);
}

static void one_of_several_alignments_is_picked(void **unused)
{
    (void)unused;
    static const char text[] = STOCKHOLM "#=GF ID one\na AC\nb AG\n//\n" //
        STOCKHOLM "c A\nd C\n//\n"                                       //
        STOCKHOLM "#=GF ID bad\ne EEE\n//\n"                             //
        STOCKHOLM "#=GF AC RF1\n#=GF ID last\nf G\ng U\n//\n";
    static const text_case picks[] = {
        {"one", "a=AC b=AG"}, {"2", "c=A d=C"}, {"last", "f=G g=U"}, {"RF1", "f=G g=U"}};
    input read;
    bf_error err;
    for (int k = 0; k < COUNT_OF(picks); k++) {
        assert_ok(input_parse(text, "in", &(input_options){.id = picks[k].text}, &read, &err),
                  &err);
        assert_string_equal(describe_rows(&read), picks[k].expected);
        input_free(&read);
    }
    const input_options options = {.id = "one", .warnings = &kept_warnings};
    assert_ok(input_parse(">a\nA\n>b\nA\n", "in", &options, &read, &err), &err);
    assert_contains(take_warning(), "--id is ignored");
    input_free(&read);
    assert_input_refused(text, NULL, "4 alignments (one, 2, bad, last); pick one with --id");
    assert_input_refused(text, &(input_options){.id = "x"}, "the file has one, 2, bad, last");
}

static void bad_input_is_refused_with_line_and_cause(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"", "in:1: the file is empty"},
        {"\nLOCUS x\n", "in:2: the format is not"},
        {"ACGUACGUACGU\n>b\nAC\n>c\nAC\n", "in:1: a sequence with no name"},
        {">a\nAC\n> \nAC\n", "in:3: the sequence has no name"},
        {">a x\nAC\n>a x\nAG\n", "in:3: the name 'a_x' is used twice, first on line 1"},
        {">a\n>b\nAC\n", "in:1: the sequence 'a' is empty"},
        {">a\n--\n>b\nAC\n", "in:1: the sequence 'a' is empty"},
        {">a\nAC\n", "in:1: only one sequence"},
        {">a\nAC\n>b\nMKLV\n", "in:4: 'L' at position 3 of 'b' is not a nucleotide; protein"},
        {">a\nAC\n>b\nMKVDHSRWYMKVDHSRWYMKV\n", "in:3: 'b' looks like protein"},
        {">a\nAC–G\n", "in:2: '–' at position 3"},
        {">a\nAC*G\n", "in:2: '*' at position 3"},
        {">a\nACGUACGUACGU(A)\n", "in:2: '(' at position 13"},
        {STOCKHOLM "a AC\nb AG\n", "in:3: the Stockholm record lacks"},
        {STOCKHOLM "a AC\n" STOCKHOLM, "in:3: the Stockholm record lacks"},
        {STOCKHOLM "a AC\nb AG\n//\nc AG\n", "in:5: expected '# STOCKHOLM"},
        {STOCKHOLM "//\n", "no sequences"},
        {STOCKHOLM "a AC\na AG\n//\n", "in:3: the name 'a' is used twice"},
        {STOCKHOLM "a AC\nb A\n#=GC SS_cons ..\n//\n", "in:3: rows of unequal"},
        {STOCKHOLM "a AC\nb AG\n#=GC SS_cons ...\n//\n", "in:4: the structure has length 3"},
        {STOCKHOLM "a AC\nb AG\n#=GC SS_cons .>\n//\n", "'>' at position 2 closes no '<'"},
        {STOCKHOLM "#=GF NH (a,c);\na AC\nb AG\n//\n", "in:2: the tree's names differ"},
        {"CLUSTAL\n\na AC\nb AG\n#A1 .A\n", "in:5: constraints (#A1)"},
        {"2 4\na ACGU\nb ACG\n", "in:3: the rows do not fit"},
        {"2 4\na ACGU\nb ACGE\n", "'E' at position"},
        {"2001 4\na ACGU\n", "in:1: PHYLIP's header gives 2001"},
        {NEXUS "format datatype=protein;", "in:3: cannot use 'datatype=protein'"},
        {NEXUS "format transpose;", "cannot use 'transpose'"},
        {NEXUS "dimensions ntax=3; matrix\na A\nb C\n;", "2 rows, but NTAX is 3"},
        {NEXUS "dimensions nchar=2; matrix\na AC\nb C\n;", "in:5: 'b' has 1 columns"},
        {NEXUS "matrix\na A\nb C\n", "must end in ';'"},
        {NEXUS "matrix a A; matrix b C;", "a second MATRIX"},
        {NEXUS "[open\n\n", "in:3: a comment's '['"},
        {"3 x\n1 G 0 2 0 1\n2 A 1 3 0 2\n", "has 2 rows, but its header says 3"},
        {"1 G 2\n2 A 0\n", "in:1: position 1 of 'sequence1' pairs with 2, which does not"},
        {"1 G 9\n2 A 0\n", "past the end"},
        {"1 G 0\n3 A 0\n", "in:2: expected the BPSEQ row of position 2"},
        {"1 G 0\n2 A\n", "in:2: a BPSEQ row needs"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_input_refused(cases[k].text, NULL, cases[k].expected);
}

static const char *repeated(const char *before, const char *part, int count, const char *after)
{
    output *out = capture_begin();
    output_text(out, before);
    for (int k = 0; k < count; k++)
        output_text(out, part);
    output_text(out, after);
    return capture_end(out);
}

static void limits_are_met_exactly(void **unused)
{
    (void)unused;
    static const struct {
        const char *before, *part, *after;
        int most;
        const char *expected;
    } cases[] = {
        {">a\n", "A", "\n>b\nA\n", MAX_LENGTH, "limit of 12000 nt"},
        {">a\nA", "-", "\n>b\nA\n", MAX_COLUMNS - 1, "limit of 100000 columns"},
        {">", "é", "\nA\n>b\nA\n", MAX_NAME_BYTES / 2, "limit of 1000 bytes"},
        {">a ", "x", "\nA\n>a y\nA\n", MAX_NAME_BYTES - 2, "limit of 1000 bytes"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        input read =
            input_of(repeated(cases[k].before, cases[k].part, cases[k].most, cases[k].after));
        input_free(&read);
        assert_input_refused(
            repeated(cases[k].before, cases[k].part, cases[k].most + 1, cases[k].after), NULL,
            cases[k].expected);
    }
    input read = input_of(repeated("", "1 A 0\n", MAX_SEQUENCES, ""));
    assert_int_equal(read.family.count, MAX_SEQUENCES);
    input_free(&read);
    assert_input_refused(repeated("", "1 A 0\n", MAX_SEQUENCES + 1, ""), NULL, "limit of 2000");
    assert_input_refused(repeated("", STOCKHOLM "//\n", 500, ""), NULL, " more); pick one");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_same_alignment),
        cmocka_unit_test(letters_and_names_are_kept),
        cmocka_unit_test(doubtful_input_is_read_with_a_warning),
        cmocka_unit_test(only_gaps_or_the_format_make_rows_an_alignment),
        cmocka_unit_test(consensus_and_tree_come_with_the_alignment),
        cmocka_unit_test(one_of_several_alignments_is_picked),
        cmocka_unit_test(bad_input_is_refused_with_line_and_cause),
        cmocka_unit_test(limits_are_met_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
