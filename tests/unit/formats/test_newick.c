#include "support/format_checks.h"

#include "formats/newick.h"
#include "formats/nexus_write.h"
#include "formats/xml_write.h"

#define FOUR ">a\nA\n>b\nA\n>c\nA\n>d_e\nAC\n"

static void assert_tree_reads_as(const char *text, const char *expected)
{
    bf_error err;
    input read = input_of(FOUR);
    assert_ok(input_read_tree(&read, memory_file(text), &kept_warnings, &err), &err);
    assert_int_equal(read.given == PART_TOPOLOGY, *take_warning() != '\0');
    output *out = capture_begin();
    newick_write(out, &read.state.tree, &read.family);
    assert_string_equal(capture_end(out), expected);
    input_free(&read);
}

static void one_tree_in_many_spellings(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        "(a:1,b:2,(c:3,d_e:4):5);",
        "((d_e:4,c:3):2,(b:2,a:1):3):9;(ignored);",
        "A title\n[&U] (('a':1e0,\"b\" : 2[note, ;])0.95:5,\n c:3,\n'd e':4)root",
        "(((a:0.5):0.5,b:2)'x y'[&p=1]:5,c is long:3,d e:4);",
        "((((a:1,b:2)95/100:5,c:3):1,d_e:3):7);",
        ("#NEXUS\nbegin taxa; taxlabels a b c 'tree'; end;\nBEGIN TREES;\nTRANSLATE 1 a,\n2 b, 3 "
         "c, "
         "4 'd e';\ntree * t1 [p=1] = [&R] (1:1,2:2,(3:3,4:4):5);\nend;"),
    };
    for (int k = 0; k < COUNT_OF(texts); k++)
        assert_tree_reads_as(texts[k], "(a:1.0,b:2.0,(c:3.0,d_e:4.0):5.0);");
}

static void odd_lengths_and_polytomies_are_mended(void **unused)
{
    (void)unused;
    assert_tree_reads_as("((a,c),(b,d_e:2));", "(a:0.1,(b:0.1,d_e:2.0):0.1,c:0.1);");
    assert_tree_reads_as("(a:0,b:-1,c:1,d_e:1);", "(a:1e-06,b:1e-06,c:1.0,d_e:1.0);");
    assert_tree_reads_as("(d_e:1,(c:1,a:1,b:1):1);", "(a:1.0,b:1.0,c:1.0,d_e:2.0);");
    assert_tree_reads_as("(a:1,b:1,(c:1,d_e:1):0);", "(a:1.0,b:1.0,(c:1.0,d_e:1.0):1e-06);");
}

static const char *nested(int depth)
{
    output *out = capture_begin();
    for (int k = 0; k < depth; k++)
        output_char(out, '(');
    output_text(out, "a:1,b:1");
    for (int k = 1; k < depth; k++)
        output_text(out, "):1");
    output_text(out, ",c:1,d_e:1);");
    return capture_end(out);
}

static void deep_nesting_needs_no_stack(void **unused)
{
    (void)unused;
    bf_error err;
    assert_tree_reads_as(nested(100001), "(a:1.0,b:1.0,(c:1.0,d_e:1.0):100000.0);");
    input read = input_of(FOUR);
    assert_refused(input_read_tree(&read, memory_file(nested(1000001)), NULL, &err), &err,
                   "limit of 1000000 nodes");
    input_free(&read);
}

static void bad_trees_are_refused(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"", ":1: no tree found"},
        {"(a,b,(x,y));", "Only in the tree: x, y. Only among the sequences: c, d_e."},
        {"(a,b,c);", "Only in the tree: none."},
        {"(a,b,\n(c,a));", ":2: 'a' is in the tree twice"},
        {"(a,b,(c,d_e);", "'(' of the tree is never closed"},
        {"(a,b,c,d_e));", "unexpected ')'"},
        {"(a,b,'c' x,d_e);", "unexpected 'x'"},
        {"(a,b,,c,d_e);", "no name"},
        {"(a,b,", "cut short"},
        {"(a:x,b,c,d_e);", "'x' is not an edge length"},
        {"(a:nan,b,c,d_e);", "not an edge length"},
        {"(a,'b,c,d_e);", "quote (') is never closed"},
        {"#NEXUS\nbegin trees; end;", "no TREE command"},
    };
    input read = input_of(FOUR);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        bf_error err;
        assert_refused(input_read_tree(&read, memory_file(cases[k].text), NULL, &err), &err,
                       cases[k].expected);
    }
    input_free(&read);
}

static void consensus_trees_and_splits_are_written(void **unused)
{
    (void)unused;
    static const clade nodes[] = {{4, 0, 1, 0}, {2, 1, 2, 0},   {4, -1, 0.5, 0.75},
                                  {2, 2, 3, 0}, {-1, -1, 0, 0}, {4, 3, 4, 0}};
    const clade_tree consensus = {COUNT_OF(nodes), nodes};
    input read = input_of(">a<&\nA\n>b'\nA\n>c\nA\n>d\nA\n");
    output *out = capture_begin();
    newick_write_clades(out, &consensus, &read.family);
    assert_string_equal(capture_end(out), "(a<&:1,('b''':2,c:3)0.75:0.5,d:4);\n");

    out = capture_begin();
    phyloxml_write(out, &consensus, false, &read.family);
    const char *xml = capture_end(out);
    assert_contains(xml, "<name>a&lt;&amp;</name>");
    assert_contains(xml, "<confidence type=\"probability\">0.75</confidence>");

    out = capture_begin();
    nexus_write_splits(out, &read.family, &(nexus_split){&(uint64_t){6}, 0.5, 0.75}, 1,
                       (int[]){0, 2, 1, 3});
    assert_contains(capture_end(out), "CYCLE 1 3 2 4;\nMATRIX\n\t0.5\t0.75\t2 3,\n;\nEND;\n");
    input_free(&read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_tree_in_many_spellings),
        cmocka_unit_test(odd_lengths_and_polytomies_are_mended),
        cmocka_unit_test(deep_nesting_needs_no_stack),
        cmocka_unit_test(bad_trees_are_refused),
        cmocka_unit_test(consensus_trees_and_splits_are_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
