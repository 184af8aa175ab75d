#include "support/format_checks.h"

#include <math.h>

#include "formats/probing/profiles.h"

#define HAIRPIN "GGGAAACCCA"
#define ALIGNED ">a\nGGG-AAACCCA\n>b\nGG--AAAACC-\n"
#define XML(transcripts) "<?xml version=\"1.0\" encoding=\"UTF-16\"?>\n<data>" transcripts "</data>"
#define TRANSCRIPT(id, bases, values)                                                              \
    "<transcript id=\"" id "\"><sequence>\n\t" bases "\n</sequence><reactivity>\n\t" values        \
    "\n</reactivity></transcript>"

static bf_status add_shape(input *to, const char *name, const char *text, const char *coefficients,
                           bf_error *err)
{
    char option[100];
    snprintf(option, sizeof option, "%s=%s%s", name, memory_file(text), coefficients);
    return profiles_read(PROBE_SHAPE, (const char *[]){option}, 1, &to->family, &kept_warnings,
                         &to->knowledge, err);
}

static void reactivities_are_read_in_every_spelling(void **unused)
{
    (void)unused;
    static const char *const texts[] = {
        "1\t0.5\n2\t-999\n3\t0\n4\t-0.1\n",
        "Position\tReactivity\n1\t0,5\n2\tnan\n3\t0,0\n4\t−0,1\n6\tNA\n",
        "pos,value\n1,0.5\n2,\n3,0\n4,-1e-1\n",
        "# note\n1;0,5\n3;0\n4;0\n;\n",
        "1 0.5 0.1 G\n2 -999 0 G\n3 0 0 G\n4 0 0 A\n",
        "1\t0.5\t0.1\n2\t\t0.3\tG\n3\t0\t0.1\n4\t0\n",
        "1 G 0.5\n2 G\n3 G 0\n4 A 0\n",
        "reactivity;position\n0,5;1\n;2\n0;3\n0;4\n;\n",
        "\"\",\"pos\",\"read depth\",\"SHAPE\"\n0,1,90,\"0,5\"\n1,3,,0\n2,4,70,0,\n",
        ("Nucleotide\tSequence\tModified_mutations\tNorm_profile\tNorm_stderr\n"
         "1\tg\t13\t0.5\t0.1\n2\tG\t0\tnan\tnan\n3\tG\t8\t0\t0.1\n4\tA\t9\t0\t0.2\n"),
        "position depth reactivity\n1 5001 0.5\n3 5003 0\n4 5004 0\n",
        "# pos depth reactivity\n1 5001 0.5\n3 5003 0\n4 5004 0\n",
        "My run\npos,DMS,SHAPE\nnt,a.u.,a.u.\n1,7,0.5\n3,7,0\n4,7,0\n",
        "rna,nt,Mean reactivity,reactivity_err\nmy rna,1,0.5,9\nmy rna,3,0,9\nmy rna,4,0,9\n",
        "pos\tdepth\treactivity\terror\n-\t-\t-\t-\n1\t9 000\t0.5\n3\t9\t0\n4\t9\t0\n",
        "SHAPE data\n1 G\t0.5\n3 G\t0\n4 A\t0\n",
        "0.5\nnan\n0\n0\n-999\nNA\n1\n1\n1\n1\n",
        "reactivity\n0,5\nnan\n0,0\n0\n-999\nNA\n1,0\n1,0\n1\n1\n",
        "0.5,NaN,0,0,,-999,1,1,1,1\n",
        "base\tdepth\treactivity\nG\t9\t0.5\nG\t9\t\nG\t9\t0\nA\t9\t0\n",
        XML(TRANSCRIPT("other", "GG\nGA", "0.500,NaN,\n0.000,0.000")),
        XML(TRANSCRIPT("x", "A", "1") TRANSCRIPT("a=1", "GGGA", "0.5,NaN,0,0")),
    };
    for (int k = 0; k < COUNT_OF(texts); k++) {
        bf_error err;
        input read = input_of(">a=1\n" HAIRPIN "\n>a\nGGGA\n");
        assert_ok(add_shape(&read, "a=1", texts[k], ",2,-1", &err), &err);
        const probing_profile *profile = &read.knowledge.sequences[0].profiles[PROBE_SHAPE];
        const double *values = profile->reactivity;
        assert_true(values[0] == 0.5 && values[2] == 0 && values[3] <= 0);
        assert_true(isnan(values[1]) && isnan(values[4]) && isnan(values[5]));
        assert_true(profile->has_slope && profile->slope == 2 && profile->intercept == -1);
        assert_refused(add_shape(&read, "a=1", texts[k], "", &err), &err, "already");
        input_free(&read);
    }
}

static void bad_reactivities_are_refused(void **unused)
{
    (void)unused;
    static const text_case cases[] = {
        {"title\n", "no reactivities"},
        {"1,\n2,\n", "no reactivities"},
        {"1,about 0.5\n2,0.1\n", ":1: 'about 0.5' is not a reactivity"},
        {"0 0.5\n", ":1: position 0 is outside 'a'"},
        {"11 0.5\n", "position 11"},
        {"1 0.5\n1 0.2\n", ":2: position 1 is given twice"},
        {"1 high\n", "not a reactivity"},
        {"0.5\n0.2\n", "2 values and no positions, but 'a' has 10 residues"},
        {"0,7\n1,7\n2,7\n3,7\n4,7\n5,7\n6,7\n7,7\n8,7\n9,7\n", "position 0 is outside"},
        {"0.5 0.1\n", "'0.5' is not a position"},
        {"pos treated untreated\n1 0.5 0.1\n",
         ":1: cannot tell which column holds the SHAPE reactivities "
         "(pos, treated, untreated)"},
        {"pos,reactivity_1,reactivity_2\n1,0.5,0.1\n", "(pos, reactivity_1, reactivity_2)"},
        {"pos read depth reactivity\n1 90 0.1\n", "cannot tell which column"},
        {"pos\tdepth\n1\t90\n", "cannot tell which column"},
        {"1 5001 0.5\n2 5002 0.1\n", "2 columns of numbers follow the position"},
        {"1 0.1 0.5 0.2\n", "3 columns of numbers"},
        {"1 G 0.5\n2 0.5\n3 G 0.5\n", ":2: a number stands where"},
        {"<data><transcript>", "the XML is damaged"},
        {"<rnaml/>", "no <transcript>"},
        {XML("<transcript/>"), "no <reactivity>"},
        {XML(TRANSCRIPT("a", "GGG", "1,1")), "one value for each base"},
        {XML(TRANSCRIPT("a", "G", "1,1")), "one value for each base"},
        {XML(TRANSCRIPT("a", "GUG", "1,1,1")), "is G, not U"},
        {XML(TRANSCRIPT("x", "G", "1") TRANSCRIPT("y", "G", "1")), "(x, y) is named 'a'"},
        {"1 U 0.5\n", "is G, not U"},
        {"1,0,42\n", "commas part both"},
        {"1,1,0.5\n2,2,0.1\n3,3,0.2\n", "both count positions"},
        {"pos,base,reactivity\n1,G,0,42\n", ":2: the row has more cells than the 3"},
        {"pos,reactivity_error,base,reactivity\n1,0.1,U,0.5\n", "is G, not U"},
        {"reactivity,pos\n0.5,1\n0.5,\n", ":3: the row has no position"},
    };
    bf_error err;
    input read = input_of(ALIGNED);
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_refused(add_shape(&read, "a", cases[k].text, "", &err), &err, cases[k].expected);
    assert_refused(add_shape(&read, "c", "1 0\n", "", &err), &err, "a sequence's name");
    assert_int_equal(add_shape(&read, "a", "1 0\n", ",2", &err), BF_ERR_USAGE);
    assert_int_equal(add_shape(&read, "a", "1 0\n", ",1,8,-0,6", &err), BF_ERR_USAGE);
    assert_false(knowledge_has_profile(&read.knowledge.sequences[0]));
    input_free(&read);
}

/* Each base's reactivity is `loop` in the loop, and a thirtieth of that elsewhere. */
static const char *hairpin_table(const char *header, const char *before, const char *after,
                                 double loop)
{
    output *out = capture_begin();
    output_text(out, header);
    for (int i = 0; i < 14; i++)
        output_format(out, "%d%s%g%s\n", i + 1, before, i >= 5 && i < 9 ? loop : loop / 30, after);
    return capture_end(out);
}

static void raw_values_are_normalised_and_none_are_said(void **unused)
{
    (void)unused;
    static const struct {
        const char *header, *before, *after;
        double loop, expected;
        const char *warning;
    } cases[] = {
        {"", " ", "", 1.5, 1.5, ""},
        {"", " ", "", 6000, 1, "run from 200 to 6000, so they were normalised"},
        {"Position,Base,Mutated\n", ",N,", "", 0.03, 1, "run from 0.001 to 0.03"},
        {"Nucleotide\tModified_mutations\tModified_read_depth\tReactivity_profile\tHQ_profile\n",
         "\t550\t90000\t7\t", "", 0.06, 1, "run from 0.002 to 0.06"},
        {"Nucleotide\tReactivity_profile\tHQ_profile\n", "\t", "\tnan", 0.06, 1, "normalised"},
        {"", " ", " 0.1", 1.5, 1.5,
         "column 2 is taken as the reactivity and column 3 as its error"},
        {"", " ", "", -99900, NAN, "no SHAPE reactivity for any base of 'a'"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        bf_error err;
        input read = input_of(">a\nGGGCGAAAACGCCC\n>b\nA\n");
        take_warning();
        const char *text =
            hairpin_table(cases[k].header, cases[k].before, cases[k].after, cases[k].loop);
        assert_ok(add_shape(&read, "a", text, "", &err), &err);
        const double found = read.knowledge.sequences[0].profiles[PROBE_SHAPE].reactivity[6];
        assert_true(isnan(cases[k].expected) ? isnan(found)
                                             : fabs(found - cases[k].expected) < 1e-9);
        const char *warning = take_warning();
        assert_contains(warning, cases[k].warning);
        assert_int_equal(*warning == '\0', *cases[k].warning == '\0');
        input_free(&read);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reactivities_are_read_in_every_spelling),
        cmocka_unit_test(bad_reactivities_are_refused),
        cmocka_unit_test(raw_values_are_normalised_and_none_are_said),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
