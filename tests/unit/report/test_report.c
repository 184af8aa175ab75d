/* The page and the figures, from samples that are made by hand so that the answer is known. */
#include <libxml/HTMLparser.h>
#include <libxml/xpath.h>
#include <math.h>
#include <unistd.h>

#include "io/markup.h"
#include "io/paths.h"
#include "report/palette.h"
#include "report/report.h"
#include "support/format_checks.h"

#define ROWS                                                                                       \
    "# STOCKHOLM 1.0\n"                                                                            \
    "a GGGAAAACCCAAAGGGAAAACCC\n"                                                                  \
    "b GGGAAAACCCAAAGGGAAAACCC\n"                                                                  \
    "c GAGAAAACUCAAAGGGAAAACCC\n"                                                                  \
    "d GGGAAAACCAAA-GGGAAAACCC\n"
#define SAMPLE(pairs, a, b, c, d)                                                                  \
    ROWS "#=GC SS_cons " pairs "\n#=GF NH ((" a ":1," b ":1):1," c ":1," d ":1);\n//\n"
#define HAIRPINS "<<<....>>>...<<<....>>>"
#define KNOT "<<<....AAA...aaa....>>>"

typedef struct {
    char directory[64];
    input first;
    summary result;
    full_structure full[4];
    annotation notes;
    trace_row rows[4];
    report_trace traces[3];
    report_sampling sampling;
} scene;

/* Each of the three trees is in a third of the samples, and the hairpins in two thirds. */
static void summarize_samples(scene *self)
{
    static const char *const samples[] = {SAMPLE(HAIRPINS, "a", "b", "c", "d"),
                                          SAMPLE(HAIRPINS, "a", "c", "b", "d"),
                                          SAMPLE(KNOT, "a", "d", "b", "c")};
    bf_error err;
    tally *counts;
    self->first = input_of(samples[0]);
    assert_ok(tally_create(&self->first.family, TALLY_FOR_SUMMARY, &counts, &err), &err);
    for (int k = 0; k < 30; k++) {
        input sample = input_of(samples[k % COUNT_OF(samples)]);
        assert_ok(tally_add(counts, &sample.state, &err), &err);
        input_free(&sample);
    }
    summary_options options = summary_defaults();
    options.fixed = PART_ALIGNMENT;
    assert_ok(summary_build(counts, &options, &self->result, &err), &err);
    tally_free(counts);
    for (int s = 0; s < COUNT_OF(self->full); s++)
        self->full[s] = (full_structure){&self->first.family.sequences[s], self->result.pairs[s],
                                         self->result.structures[s], &self->result.structures[s]};
    self->result.full = self->full;
    self->result.origin = POOL_NEW(&self->result.memory, excerpt, 4);
    self->result.first_position = POOL_NEW(&self->result.memory, int, 4);
    assert_ok(annotation_build(&self->result, (const double[]){0.25, 0.25, 0.25, 0.25},
                               NO_REFERENCE, &self->notes, &err),
              &err);
}

static int set_up(void **fixture)
{
    static const double probabilities[] = {0.1, 0.2, 0.3, 1, 1, 0.9};
    static const report_agreement agreement = {"Base pairs", 2, probabilities, "a note"};
    static const report_diagnostic diagnostics[] = {{"pairs", 12, INFINITY, false},
                                                    {"columns", NAN, NAN, true}};
    static const report_rate rates[] = {{"realign", 8, 1}, {"idle", 0, 0}};
    static const uint64_t seeds[] = {7, UINT64_MAX};
    static const pair_table no_pairs = {0};
    static const evidence finding = {EVIDENCE_UNINFORMATIVE, 0.5, .text = "Too alike."};
    static const int rows[] = {0, 1, 2, 3};
    static const sequence_row table[] = {{.role = "member", .to = 23},
                                         {.role = "member", .to = 23},
                                         {.role = "member", .to = 23},
                                         {.role = "member", .to = 22}};
    scene *self = calloc(1, sizeof *self);
    assert_non_null(self);
    snprintf(self->directory, sizeof self->directory, "/tmp/braidfold-report-XXXXXX");
    assert_non_null(mkdtemp(self->directory));
    summarize_samples(self);
    for (int k = 0; k < COUNT_OF(self->rows); k++)
        self->rows[k] = (trace_row){10 * (uint64_t)k, {k == 2 ? -INFINITY : -0.5 * k, [7] = k}};
    for (int run = 0; run < COUNT_OF(self->traces); run++)
        self->traces[run] = (report_trace){self->rows, COUNT_OF(self->rows), 1};
    self->sampling = (report_sampling){.notes = &self->notes,
                                       .evidence = &finding,
                                       .tested_pairs = &no_pairs,
                                       .member_of = rows,
                                       .rows = table,
                                       .input = &self->result,
                                       .known = &self->first.knowledge,
                                       .verdict = "Too short.\nGo on.",
                                       .command = "braidfold '<b>&'",
                                       .model = "trained",
                                       .seeds = seeds,
                                       .seed_count = 2,
                                       .chains = 2,
                                       .thin = 10,
                                       .runs = 3,
                                       .traces = self->traces,
                                       .diagnostics = diagnostics,
                                       .diagnostic_count = 2,
                                       .agreements = &agreement,
                                       .agreement_count = 1,
                                       .moves = rates,
                                       .move_count = 2};
    *fixture = self;
    return 0;
}

static int tear_down(void **fixture)
{
    scene *self = *fixture;
    bf_error err;
    assert_ok(paths_remove_tree(self->directory, &err), &err);
    annotation_free(&self->notes);
    summary_free(&self->result);
    input_free(&self->first);
    free(self);
    return 0;
}

static void write_report(const scene *self)
{
    bf_error err;
    assert_ok(report_write(self->directory, &self->sampling, &err), &err);
}

/* The value of an XPath expression on a file, valid until the next call. The HTML parser, unlike
 * the strict one for the figures, needs no namespaces. */
static const char *query(const scene *self, const char *file, const char *expression)
{
    static char value[4096];
    const path_text path = path_join(self->directory, "%s", file);
    xmlDoc *document = strstr(file, ".svg") != NULL
                           ? xmlReadFile(path.text, NULL, 0)
                           : htmlReadFile(path.text, "UTF-8", HTML_PARSE_NOERROR);
    assert_non_null(document);
    xmlXPathContext *context = xmlXPathNewContext(document);
    xmlXPathObject *found = xmlXPathEval(BAD_CAST expression, context);
    xmlChar *text = xmlXPathCastToString(found);
    snprintf(value, sizeof value, "%s", (const char *)text);
    xmlFree(text);
    xmlXPathFreeObject(found);
    xmlXPathFreeContext(context);
    xmlFreeDoc(document);
    return value;
}

/* How many separate pieces the paths of one colour have. */
static int count_pieces(const scene *self, const char *file, const char *colour, const char *width)
{
    char expression[128];
    snprintf(expression, sizeof expression, "//*[@stroke='%s'][@stroke-width='%s'][@d][last()]/@d",
             colour, width);
    int pieces = 0;
    for (const char *at = query(self, file, expression); *at != '\0'; at++)
        pieces += *at == 'M';
    return pieces;
}

static void the_page_tells_how_the_sampling_went(void **fixture)
{
    write_report(*fixture);
    assert_contains(query(*fixture, "report.html", "//*[@class='verdict']/h2"), "Not converged");
    assert_string_equal(query(*fixture, "report.html", "//*[@id='sampling']/p[2]"), "Go on.");
    assert_string_equal(query(*fixture, "report.html", "//code"), "braidfold '<b>&'");
    assert_contains(query(*fixture, "report.html", "//*[@id='methods']"),
                    "7, 18446744073709551615");
    assert_contains(query(*fixture, "report.html", "//blockquote"), "did not pass");
    assert_string_equal(query(*fixture, "report.html", "//tr[td='realign']/td[3]"), "12.5");
    assert_string_equal(query(*fixture, "report.html", "//tr[td='idle']/td[3]"), "–");
    assert_string_equal(query(*fixture, "report.html", "//tr[td='pairs']"), "pairs12∞failed");
}

static void the_methods_are_sentences_to_print(void **fixture)
{
    scene *self = *fixture;
    self->sampling.structure_settled = true;
    self->sampling.evidence = &(evidence){EVIDENCE_SUPPORTED, 0.001, .shuffles = 999};
    write_report(self);
    const char *text = query(self, "report.html", "//blockquote");
    assert_contains(text, "passed braidfold's checks of convergence for the structure, but not");
    assert_contains(text, "supported a conserved structure (p = 0.001).");
}

static void a_few_stray_features_are_paler_than_the_many_that_agree(void **fixture)
{
    enum { FEATURES = 2000 };
    static double values[3 * FEATURES] = {0, 1, 0}; /* the rest are 0 in every run */
    scene *self = *fixture;
    self->sampling.agreements = &(report_agreement){"Base pairs", FEATURES, values, NULL};
    write_report(self);
    const char *file = "figures/agreement.svg";
    assert_string_equal(query(self, file, "//*[@x='0'][@y='209']/@fill"), "#0d2f5c");
    assert_string_equal(query(self, file, "//*[@x='0'][@y='0'][@width='11']/@fill"), "#d0deee");
}

static void traces_leave_out_what_is_constant_or_infinite(void **fixture)
{
    write_report(*fixture);
    assert_contains(query(*fixture, "figures/traces.svg", "/*"), "Log posterior");
    assert_contains(query(*fixture, "figures/traces.svg", "/*"), "mean 2.0; 95%: 1.0 to 3.0");
    assert_null(strstr(query(*fixture, "figures/traces.svg", "/*"), "Log likelihood"));
    assert_string_equal(query(*fixture, "figures/traces.svg", "count(//@d[contains(., '0000')])"),
                        "0");
}

static void pairs_have_the_colour_of_their_probability(void **fixture)
{
    const char *two_thirds = grades[grade_of(2.0 / 3)].colour;
    const char *one_third = grades[grade_of(1.0 / 3)].colour;
    write_report(*fixture);
    assert_contains(query(*fixture, "report.html", "//pre"),
                    "(((....)))11\nAAAGGGAAAA\n...(((....");
    assert_int_equal(count_pieces(*fixture, "figures/structure.svg", two_thirds, "2.6"), 6);
    assert_int_equal(count_pieces(*fixture, "figures/arcs.svg", two_thirds, "2.9"), 6);
    assert_int_equal(count_pieces(*fixture, "figures/arcs.svg", one_third, "2.9"), 6);
}

static void rival_folds_show_their_probabilities(void **fixture)
{
    write_report(*fixture);
    const char *text = query(*fixture, "report.html", "//*[@id='folds']");
    assert_contains(text, "Fold 1: probability 0.67");
    assert_contains(text, "Fold 2: probability 0.33");
    assert_int_equal(count_pieces(*fixture, "figures/folds.svg", MARK_TINT, "24.9"), 12);
}

static void a_split_that_cannot_be_drawn_is_owned_up_to(void **fixture)
{
    write_report(*fixture);
    assert_contains(query(*fixture, "figures/network-length.svg", "/*"),
                    "1 of 7 splits cannot be drawn in the plane (highest probability 0.33)");
}

static void the_alignment_marks_changes_in_pairs(void **fixture)
{
    write_report(*fixture);
    /* Sequence c has AU for GC, and sequence d has GA: two cells each. */
    const char *file = "figures/alignment.svg";
    assert_string_equal(query(*fixture, file, "(//*[@stroke-width='1.6'])[2]/@d"),
                        "M8.4 40.8L13.2 40.8M58.8 40.8L63.6 40.8");
    assert_string_equal(query(*fixture, file, "(//*[@stroke-width='0.9'])[2]/@d"),
                        "M0 43.2H7.2V54.8H0zM64.8 43.2H72V54.8H64.8z");
}

static void a_figure_that_does_not_apply_is_left_out(void **fixture)
{
    scene *self = *fixture;
    const path_text agreement = path_join(self->directory, "figures/agreement.svg");
    write_report(self);
    assert_int_equal(unlink(agreement.text), 0);
    self->sampling.runs = 1;
    write_report(self);
    assert_int_equal(access(agreement.text, F_OK), -1);
}

static void a_folder_that_cannot_be_written_is_an_error(void **fixture)
{
    const scene *self = *fixture;
    bf_error err;
    write_report(self);
    const path_text file = path_join(self->directory, "report.html");
    assert_int_equal(report_write(file.text, &self->sampling, &err), BF_ERR_IO);
    assert_contains(err.message, "report.html");
}

static void markup_keeps_text_as_text(void **fixture)
{
    static const text_case cases[] = {
        {"<script>a&b", "<p>&lt;script&gt;a&amp;b</p>\n"},
        {"é\x01\xff", "<p>é\uFFFD\uFFFD</p>\n"},
        {"\xc0\xbc\xed\xa0\x80\xe2", "<p>\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD</p>\n"},
    };
    (void)fixture;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        markup m;
        markup_start(&m, capture_begin());
        markup_element(&m, "p", cases[k].text);
        markup_finish(&m);
        assert_string_equal(capture_end(m.out), cases[k].expected);
    }
}

static void numbers_have_one_decimal_at_most(void **fixture)
{
    static const double values[] = {0, -0.04, 0.26, -9.96, 1203.5};
    (void)fixture;
    markup m;
    markup_start(&m, capture_begin());
    for (int k = 0; k < COUNT_OF(values); k++) {
        markup_number(&m, values[k]);
        markup_raw(&m, " ");
    }
    markup_finish(&m);
    assert_string_equal(capture_end(m.out), "0 0 0.3 -10 1203.5 \n");
}

#define SCENE_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(the_page_tells_how_the_sampling_went),
        SCENE_TEST(the_methods_are_sentences_to_print),
        SCENE_TEST(a_few_stray_features_are_paler_than_the_many_that_agree),
        SCENE_TEST(traces_leave_out_what_is_constant_or_infinite),
        SCENE_TEST(pairs_have_the_colour_of_their_probability),
        SCENE_TEST(rival_folds_show_their_probabilities),
        SCENE_TEST(a_split_that_cannot_be_drawn_is_owned_up_to),
        SCENE_TEST(the_alignment_marks_changes_in_pairs),
        SCENE_TEST(a_figure_that_does_not_apply_is_left_out),
        SCENE_TEST(a_folder_that_cannot_be_written_is_an_error),
        cmocka_unit_test(markup_keeps_text_as_text),
        cmocka_unit_test(numbers_have_one_decimal_at_most),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
