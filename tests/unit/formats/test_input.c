#include "support/format_checks.h"

#include "formats/brackets.h"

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
        ">a\n1GGGAAA 6 CCCA\n11UU\n>b\n-5 GG-AAA\nC-CAUU10\n",
        "Kalign (2.0) alignment in ClustalW format\n\n\na GGGAAACCCAUU\nb GG-AAAC-CAUU\n",
        "##maf version=1\n# note\na score=0\ns a 10 12 + 99 GGGAAACCCAUU\n"
        "s b 0 10 - 99 gg-aaaC-CATT\ni b N 0 C 0\nq b 99-9999-9999\ne c 0 5 + 99 I\n\n",
        "track name=x\na\ns a 10 12 + 99 GGGAAACCCAUU\ns b 0 10 - 99 GG-AAAC-CAUU\n",
        "!!NA_MULTIPLE_ALIGNMENT 1.0\n\n x.msf MSF: 12 Type: N Check: 1 ..\n\n"
        " Name: a oo Len: 12 Check: 1 Weight: 1.0\n Name: b Len: 10\n\n//\n\n   1    6\n"
        "a GGG AAA\nb GG. AAA\n\n   7   12\na CCC AUU\nb C~C AUU\n",
        ">RL;a\nhuman tRNA\nGGGAAA\nCCCAUU*\nC;Species: Homo\n\n>DL;b\n\nGG-AAAC-CATT\n*\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++)
        assert_rows(&(text_case){texts[k], "a=GGGAAACCCAUU b=GG-AAAC-CAUU"}, 1);
}

static void every_format_gives_the_same_sequences(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        ("LOCUS       a   12 bp    RNA\nDEFINITION  the\n            ORIGIN of it\n"
         "FEATURES\n     gene  1..12\nORIGIN      \n        1 gggaaaccca tt\n//\n\n"
         "LOCUS b\nORIGIN\n        1 ggaaaccatt\n"),
        ("ID   a; SV 1; linear; RNA; STD; 12 BP.\nXX\nDE   tRNA\nSQ   Sequence 12 BP; 4 A;\n"
         "     gggaaaccca tt        12\n//\nID   b  standard; 10 BP.\nSQ\n ggaaaccatt 10\n//\n"),
        "; note\n;\na from a gel\nGGGAAA\nCCCAUU1\n\n;\nb\nGGAAA CCAUU\n1\n",
        "a\nGGGAAACCCAUU1\nb\nGGAAACCAUU 1\n",
        ">P1;a\nGGGAAACCCAUU*\n>P1;b\nb, 10 bases\nGGAAACCAUU*\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++)
        assert_rows(&(text_case){texts[k], "a=GGGAAACCCAUU b=GGAAACCAUU"}, 1);
}

static void what_is_changed_or_doubtful_is_said(void **unused)
{
    (void)unused;
    static const struct {
        const char *text, *rows, *warning;
    } cases[] = {
        {">a\nGGGA-ACCC\n>b\n.A...U.-.\n>c\n.........\n", "a=GGGAACCC b=GAGAUC-C c=GGGAACCC",
         "dots are read as \"the same as in 'a'\""},
        {"2 8\na GGGAACCC\nb .A....U.\n", "a=GGGAACCC b=GAGAACUC", "the same as in 'a'"},
        {">a\nGGGAACCC\n>b\n...AAC..\n", "a=GGGAACCC b=---AAC--", "many dots are read as gaps"},
        {">a\nGGGAACCC\nRYA\n>b\nA\n", "a=GGGAACCCRYA b=A", "in:3: 'RYA' and the like"},
        {STOCKHOLM "a GA\n#=GR a SS <.\nb GA\na GA\n#=GR a SS <.\n\n"
                   "a C\n#=GR a SS >\nb U\na C\n#=GR a SS >\n//\n",
         "a=GAC b=GAU", "only the first record is read: a"},
        {"CLUSTAL\n\na GA\nb GC\nb GC\n", "a=GA b=GC", "only the first record is read: b"},
        {">a x\nGA\n>b\nGC\n>a x\nga\n>c\nGA\n>a x\nGA\n", "a=GA b=GC c=GA", "is read: a, a"},
        {">a x\nGA\n>b\nGC\n>a x\nGG\n", "a=GA b=GC a_2=GG", "the later are numbered: a_2"},
        {">a\nGA\n>a\nGC\n>a_2\nGG\n>a\nGU\n", "a=GA a_3=GC a_2=GG a_4=GU", "numbered: a_3, a_4"},
        {">a x\nGA\n>a y\nGC\n>a x\nGG\n", "a_x=GA a_y=GC a_x_2=GG", "numbered: a_x_2"},
        {"CLUSTAL\n\na GA\nb GC\na GG\n\na C\nb A\na U\n", "a=GAC b=GCA a_2=GGU", "numbered: a_2"},
        {"CLUSTAL\n\na A\na C\nb G\nb U\n", "a=A a_2=C b=G b_2=U", "numbered: a_2, b_2"},
        {"##maf\na\ns x 5 2 + 9 GA\ns x 0 2 + 9 GC\n", "x_5=GA x_0=GC", "share their first word"},
        {"LOCUS x\nDEFINITION y\nACCESSION x REGION: 1..2\nORIGIN\n1 ga\n//\n"
         "LOCUS x\nDEFINITION y\nORIGIN\n1 gc\n//\n",
         "x_1..2=GA x_y=GC", "share their first word"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        input read = input_of(cases[k].text);
        assert_string_equal(describe_rows(&read), cases[k].rows);
        assert_contains(take_warning(), cases[k].warning);
        input_free(&read);
    }
}

static void nothing_joins_or_leaves_a_sequence_unsaid(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {">a\nGGGAGCU6AUC\n", "in:2: '6' at position 8 of 'a' is not a nucleotide; a modified"},
        {">a\nGGCA[m6A]CUGAGG\n", "in:2: '[m6A]' at position 5 of 'a' is not a nucleotide; a modi"},
        {">a\n(Ψ)GG\n", "'(Ψ)' at position 1"},
        {">a\nGGCAGGCAGGCA\nGG {5mC} A\n", "in:3: '{5mC}' at position 15"},
        {">a\nG.-[A/G]C\n", "'[A/G]' at position 2"},
        {STOCKHOLM "a G-<m1A>C\n", "'<m1A>' at position 2"},
        {"CLUSTAL\n\na GA\nb GC\na CC\nb CU\n", "in:5: the names come again within one block"},
        {"2 a\n1 G 0 2 NA 1\n2 A 1 0 0 2\n1 b\n1 A 0 0 0 1\n",
         "in:3: expected the CT row of position 1"},
        {"1 G 0 2 0 1\n2 m6A 1 0 0 2\n", "in:2: '2 m6A 1 0 0 2' follows the table"},
        {">a\n6GGG\n", "'6' at position 1"},
        {">a\nGGGAGC6\n", "'6' at position 7"},
        {">a\nGG 7 AGC\n", "'7' at position 3"},
        {">a\nGGG\n9\n", "in:3: '9' at position 4"},
        {STOCKHOLM "a G-6C\n", "'6' at position 2"},
        {"CLUSTAL\n\na G6C\n", "'6' at position 2"},
        {"2 3\na G6C\nb GAC\n", "'6' at position 2"},
        {NEXUS "matrix\na G6C\n", "'6' at position 2"},
        {">a\ntRNA\nGGGAAACCC\n", "in:2: 'tRNA' does not look like a part of the sequence 'a'"},
        {"CLUSTAL\n\na GGGAAACCC tRNA\n", "in:3: 'tRNA' does not"},
        {">a\nGGGGAAACCCC\nSSSSHHHSSSS\n", "in:3: 'SSSSHHHSSSS' does not"},
        {">a\nGGGAAACCC\nxxx\n>b\nA\n", "in:1: 'a' ends in lines of 'x'"},
        {">a\nGGGAAACCC\n<<.......\n>b\nA\n", "end its line with #S"},
        {">a\nHUMAN\nGGGAAACCC\n", "in:2: 'HUMAN' does not"},
        {">a\nGGGAAACCC mutant\n", "in:2: 'mutant' does not"},
        {">a\nGGGAAACCC\n5S rRNA\n", "'5' at position 10"},
        {">a\nGGGAAACCC ...xxx...\n", "'...xxx...' does not"},
        {">a\nGGGAAACCC\n...xxx..\n>b\nA\n", "has length 8, but the sequence has 9"},
        {">a\nGGGAAACCC\n..AA...B.\n>b\nGGGAAACCC\n..AA...B.\n", "of 'a' looks like annotation"},
        {"LOCUS a 5 bp\nORIGIN\n1 acgu\n//\n",
         "in:1: 'a' has 4 residues, but its first line says 5"},
        {"LOCUS a\nCONTIG join(x)\n//\n", "in:1: the record has no sequence"},
        {"LOCUS a\nORIGIN\n1 acgu\n//\n>b\nACGU\n", "in:5: expected LOCUS or ID"},
        {"##maf\na\ns a 0 3 + 9 GA\n", "in:3: 'a' has 2 residues, but its size is given as 3"},
        {"##maf\na\ns a GA\n", "in:3: a MAF row is"},
        {"##maf\na\nGA\n", "in:3: a MAF line starts with"},
        {"MSF: 4 Type: N\nName: a Len: 4\n//\na ACG\n",
         "in:2: 'a' has 3 columns, but its Len is 4"},
        {"MSF: 4 Type: N\nName: a Len: 4\n//\nb ACGU\n", "in:4: 'b' is not among the names"},
        {"MSF: 4 Type: N\nName: a Len: 4\na ACGU\n", "needs a line '//'"},
        {">RL;a\ntext\nACGU\n>RL;b\ntext\nACGU*\n", "in:1: the sequence 'a' lacks the '*'"},
        {";\na\nGGGAAACCCAUU\n;\nb\nACGU1\n", "in:2: the sequence 'a' lacks the '1'"},
        {";\na\nACGU1\n;\nGGGAAACCCAUU\nACGU1\n", "in:5: the sequence has no name"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_input_refused(cases[k].text, NULL, cases[k].expected);
}

static void one_of_several_maf_blocks_is_picked(void **unused)
{
    (void)unused;
    static const char text[] = "##maf\na\ns a 0 1 + 9 A\ns b 0 1 + 9 C\n\n"
                               "a\ns a 1 1 + 9 G\ns c 0 1 + 9 U\n\na\ns a 2 1 + 9 A\n";
    input read;
    bf_error err;
    assert_ok(input_parse(text, "in", &(input_options){.id = "2"}, &read, &err), &err);
    assert_string_equal(describe_rows(&read), "a=G c=U");
    input_free(&read);
    assert_input_refused(text, NULL, "3 alignments (1, 2, 3); pick one with --id");
    assert_input_refused(text, &(input_options){.id = "4"}, "the file has 1, 2, 3");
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
        {">a\nacgu\nxx\n>b\nACGU\nXXXX\n", "a=ACGUXX b=ACGUXXXX"},
        {">a\nACGU\n....\n>b\nACGU\nACGU\n", "a=ACGU---- b=ACGUACGU"},
        {"2 ENERGY = -1.2 x y\n1 G 0 2 0 1\n2 A 1 0 0 2\n1 dG = -1 [initially -2] z\n1 C 0 0 0 1\n",
         "x=GA z=C"},
        {"Filename: x.bpseq\nOrganism: Some one\n1 G 0\n2 A 0\n# y\n1 C 0\n\n1 U 0\n",
         "x=GA y=C sequence3=U"},
        {"Filename: x.ct\nOrganism: Some one\n1 dG = 0.00 [initially 0.0]\n1 G 0 0 0 1\n"
         "Filename: y.ct\n1 ENERGY=-1.5 z\nnote\n1 C 0 0 0 1\n# w\n1\n1 U 0 0 0 1\n",
         "x=G z=C w=U"},
        {"; caf\xe9\n>a caf\xe9\nAC\n>é\nAG\n", "a=AC é=AG"},
        {STOCKHOLM "#=GF RA M\xfcller\na AC\nb AG\n//\n", "a=AC b=AG"},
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

static void further_consensus_lines_add_their_pairs(void **unused)
{
    (void)unused;
    static const struct {
        const char *lines, *pairs, *warning;
    } cases[] = {
        {"#=GC SS_cons <<...>>..\n#=GC SS_cons_1 ..<....>.\n", "(([.))].", ""},
        {"#=GC SS_cons_2 ..<.\n#=GC SS_cons_1 <<..\n\n#=GC SS_cons_2 ...>.\n#=GC SS_cons_1 .>>..\n",
         "(([.))].", ""},
        {"#=GC SS_cons_1 <.<....>>\n#=GC SS_cons <<...>>..\n#=GC SS_cons_2 <.....>..\n", "(([.))].",
         "in:4: a column has one partner, so this line loses 1"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char text[300];
        snprintf(text, sizeof text, STOCKHOLM "a GGA-ACCUA\nb GGC-ACCGA\n%s//\n", cases[k].lines);
        input read = input_of(text);
        assert_string_equal(describe_pairs(read.state.structure.partner, 8), cases[k].pairs);
        assert_contains(take_warning(), cases[k].warning);
        input_free(&read);
    }
}

static void lower_case_is_an_insertion_where_that_aligns_the_rows(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {">a\nGGACC\n>b\nGGutA\nCC\n>c\n-GcAC-g\n", "a=GG--ACC- b=GGUUACC- c=-GC-AC-G"},
        {"#A3M#\n>a\naaGGC\n>b\nG-C\n", "a=AAGGC b=--G-C"},
        {">a\nGG..ACC\n>b\nGGuuACC\n", "a=GG--ACC b=GGUUACC"},
        {">a\nGGacc\n>b\nGGAuucc\n", "a=GGACC b=GGAUUCC"},
        {">a\nggacc\n>b\nggauucc\n", "a=GGACC b=GGAUUCC"},
    };
    assert_rows(cases, COUNT_OF(cases));
}

static void known_formats_that_are_not_read_are_named(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"BLASTN 2.15.0+\n\nQuery= a\n>b\nLength=40\n", "in:1: this is a BLAST report"},
        {"RID: X1\nQuery #1: a Query ID: lcl|1 Length: 40\n", "in:2: this is a BLAST report"},
        {">b some gene\nLength=40\n\n Score = 75 bits (40)\n", "in:2: this is a BLAST report"},
        {"a\tb\t95.000\t40\t2\t0\t1\t40\t11\t50\t1e-12\t62.1\n", "'blastdbcmd -entry"},
        {"a,b,100.00,40,0,0,1,40,50,11,1e-12,62.1\n", "BLAST report"},
        {"# BLASTN 2.15.0+\n# Fields: subject id, subject seq\nb\tACGUACGUACGU\n", "BLAST report"},
        {"<?xml version=\"1.0\"?>\n<BlastOutput>\n", "BLAST report"},
        {"<?xml version=\"1.0\"?>\n<BlastXML2\n", "BLAST report"},
        {"b\t1e-12\nc\t1e-5\n", "this is a table, and FASTA is needed. It may be a BLAST report"},
        {"{\n\"BlastOutput2\": [\n", "BLAST report"},
        {"# cmsearch\nQuery:       tRNA  [CLEN=71]\n>> b\n", "'cmsearch -A'"},
        {"#target name   accession query name\nb - tRNA\n", "'cmsearch -A'"},
        {"INFERNAL1/a [1.1.4]\n", "a model of Infernal"},
        {"@read\nACGUACGUACGU\n+\nIIIIIIIIIIII\n", "FASTQ"},
        {"chr1\tRfam\ttRNA\t10\t80\t.\t+\t.\tID=a\n", "GFF or BED"},
        {"(a,b,(c,d));\n", "give it to --tree"},
        {"<!DOCTYPE html>\n", "a web page"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_input_refused(cases[k].text, NULL, cases[k].expected);
    assert_rows(&(text_case){"BLASTN hits\n# from BLASTN 2.15.0+\n>a\nA\n>b\nC\n", "a=A b=C"}, 1);
}

static void our_predictions_are_not_taken_as_known(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        ">a " PREDICTED_TITLE "\nGAAAC\n(...)\n>b\nAC\n..\n",
        "2 a " PREDICTED_TITLE "\n1 G 0 2 2 1\n2 C 1 0 1 2\n1 b\n1 A 0 0 0 1\n",
        "# a " PREDICTED_TITLE "\n1 G 2\n2 C 1\n# b\n1 A 0\n",
    };
    for (int k = 0; k < COUNT_OF(texts); k++) {
        bf_error err;
        input read = input_of(texts[k]);
        assert_string_equal(read.family.sequences[0].name, "a");
        assert_true(read.has_predictions);
        assert_null(read.knowledge.sequences[0].structure);
        assert_non_null(read.knowledge.sequences[1].structure);
        assert_refused(input_read_structure(&read, memory_file(texts[k]), NULL, &err), &err,
                       "'a' is braidfold's own prediction");
        input_free(&read);

        const input_options trusting = {.trust_row_structures = true};
        assert_ok(input_parse(texts[k], "in", &trusting, &read, &err), &err);
        assert_non_null(read.knowledge.sequences[0].structure);
        assert_ok(input_read_structure(&read, memory_file(texts[k]), NULL, &err), &err);
        input_free(&read);
    }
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
        {"\nSOURCE x\n", "in:2: the format is not"},
        {"ACGUACGUACGU\n>b\nAC\n>c\nAC\n", "in:1: a sequence with no name"},
        {">a\nAC\n> \nAC\n", "in:3: the sequence has no name"},
        {">a\nAC\n>\x83\x65\nAG\n", "in:3: the text is not UTF-8; save the file as UTF-8, or"},
        {">a x\nAC\n>a caf\xe9\nAG\n", "in:3: the text is not UTF-8"},
        {">a\nAC\xa0G\n", "in:2: the text is not UTF-8"},
        {STOCKHOLM "#=GF ID caf\xe9\n", "in:2: the text is not UTF-8"},
        {STOCKHOLM "#=GF NH (a,\xe9);\na AC\nb AG\n//\n", "in:2: the text is not UTF-8"},
        {">a\n>b\nAC\n", "in:1: the sequence 'a' is empty"},
        {">a\n--\n>b\nAC\n", "in:1: the sequence 'a' is empty"},
        {">a\nAC\n>b\nMKLV\n", "in:4: 'L' at position 3 of 'b' is not a nucleotide; protein"},
        {">a\nAC\n>b\nMKVDHSRWYMKVDHSRWYMKV\n", "in:3: 'b' looks like protein"},
        {">a\nAC–G\n", "in:2: '–' at position 3"},
        {">a\nAC*G\n", "in:2: '*' at position 3"},
        {">a\nACGUACGUACGU(A\n", "in:2: '(' at position 13"},
        {STOCKHOLM "a AC\nb AG\n", "in:3: the Stockholm record lacks"},
        {STOCKHOLM "a AC\n" STOCKHOLM, "in:3: the Stockholm record lacks"},
        {STOCKHOLM "a AC\nb AG\n//\nc AG\n", "in:5: expected '# STOCKHOLM"},
        {STOCKHOLM "//\n", "no sequences"},
        {STOCKHOLM "a AC\nb AG\n#=GC SS_cons ..\n#=GC SS_cons_1 .\n//\n",
         "in:5: the structure has"},
        {STOCKHOLM "a AC\nb A\n#=GC SS_cons ..\n//\n", "in:3: rows of unequal"},
        {STOCKHOLM "a AC\nb AG\n#=GC SS_cons ...\n//\n", "in:4: the structure has length 3"},
        {STOCKHOLM "a AC\nb AG\n#=GC SS_cons .>\n//\n", "'>' at position 2 closes no '<'"},
        {STOCKHOLM "#=GF NH (a,c);\na AC\nb AG\n//\n", "in:2: the tree's names differ"},
        {"CLUSTAL\n\na AC\nb AG\n#A1 .A.\n", "in:5: the annotation has length 3"},
        {"CLUSTAL\n\na AC\nb AG\n#A7 .A\n", "in:5: an anchor line is #A1 to #A4"},
        {"2 4\na ACGU\nb ACG\n", "in:3: the rows do not fit"},
        {"2 4\na ACGU\nb ACGE\n", "'E' at position"},
        {"500001 4\na ACGU\n", "in:1: PHYLIP's header gives 500001"},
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
    assert_input_refused(repeated("", "1 A 0\n", MAX_SEQUENCES + 1, ""), NULL, "limit of 500000");
    assert_input_refused(repeated("", STOCKHOLM "//\n", 500, ""), NULL, " more); pick one");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_same_alignment),
        cmocka_unit_test(every_format_gives_the_same_sequences),
        cmocka_unit_test(what_is_changed_or_doubtful_is_said),
        cmocka_unit_test(nothing_joins_or_leaves_a_sequence_unsaid),
        cmocka_unit_test(one_of_several_maf_blocks_is_picked),
        cmocka_unit_test(letters_and_names_are_kept),
        cmocka_unit_test(doubtful_input_is_read_with_a_warning),
        cmocka_unit_test(only_gaps_or_the_format_make_rows_an_alignment),
        cmocka_unit_test(consensus_and_tree_come_with_the_alignment),
        cmocka_unit_test(further_consensus_lines_add_their_pairs),
        cmocka_unit_test(lower_case_is_an_insertion_where_that_aligns_the_rows),
        cmocka_unit_test(known_formats_that_are_not_read_are_named),
        cmocka_unit_test(our_predictions_are_not_taken_as_known),
        cmocka_unit_test(one_of_several_alignments_is_picked),
        cmocka_unit_test(bad_input_is_refused_with_line_and_cause),
        cmocka_unit_test(limits_are_met_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
