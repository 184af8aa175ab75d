/* Everything is drawn here. The script only adds to it, and swaps in the figures of a chosen
 * sequence, which wait in <template> elements, where they cost the browser next to nothing. */
#include "report/page/html_page.h"

#include "core/embedded.h"
#include "core/numbers.h"
#include "report/links.h"
#include "report/page/html_methods.h"
#include "report/page/html_overview.h"
#include "report/page/html_tables.h"
#include "report/page/html_text.h"
#include "report/shortlist.h"

/* These keep the page under 5 MB. A sequence's own figures take about 200 bytes a residue. */
enum { FIGURE_BYTES = 2200000, SEQUENCE_BYTES = 1000000, LONGEST_DRAWN = 5000 };

static const char *const captions[FIGURE_KINDS] = {
    [FIGURE_CONSENSUS] =
        "Near copies share the weight of one sequence. Green marks a pair whose covariation is "
        "significant; few sequences seldom prove one. A thick "
        "line is a variable region. Brackets mark the strands of a pseudoknot.",
    [FIGURE_STRUCTURE] = "Strong colours give the probability of a pair, pale ones that of being "
                         "unpaired. Thin lines join the strands of a pseudoknot.",
    [FIGURE_ARCS] = "Above the sequence, the reported pairs; arcs that cross are a pseudoknot. "
                    "Below it, rival pairs from other samples.",
    [FIGURE_DOT_PLOT] = "Each square is a pair, and a helix is a diagonal row of them. A row that "
                        "has no mirror image below the diagonal is a rival helix.",
    [FIGURE_FOLDS] = "Samples with the same helices, give or take their ends, form a fold. The "
                     "colours are probabilities over all samples.",
    [FIGURE_ALIGNMENT] =
        "The confidence is that a residue is in the right column. "
        "Strand P1 pairs with P1'. In a compensating change both bases differ from "
        "the commonest pair of their columns, and still pair.",
    [FIGURE_TREE] = "The edges that more than half of the sampled trees have, at their mean "
                    "length.",
    [FIGURE_NETWORK_LENGTH] = "Parallel edges are one split of the sequences into two groups, "
                              "drawn at its mean length. A box shows two splits that conflict.",
    [FIGURE_NETWORK_PROBABILITY] = "The same network, with each split as long as it is probable.",
    [FIGURE_TRACES] = "Runs that have converged wander over the same range, without trend, and "
                      "their histograms overlap.",
    [FIGURE_AGREEMENT] = "Independent runs should give the same probabilities, which puts the "
                         "dark squares on the diagonal.",
};

static const struct {
    const char *id;
    const char *title;
} sections[] = {{"structure", "Structure"}, {"sequences", "Each sequence"},
                {"folds", "Rival folds"},   {"alignment", "Alignment"},
                {"tree", "Tree"},           {"input", "Input"},
                {"sampling", "Sampling"},   {"methods", "Methods"},
                {"files", "Files"}};

enum { STRUCTURE, SEQUENCES, FOLDS, ALIGNMENT, TREE, INPUT, SAMPLING, METHODS, FILES };

static bool has_section(const report_subject *subject, int section)
{
    return !summary_is_of_one(subject->result) ||
           (section != SEQUENCES && section != ALIGNMENT && section != TREE && section != INPUT);
}

/* The figures of the family take the room in the order of their importance. */
static bool has_room(const report_subject *subject, figure_kind kind)
{
    static const figure_kind order[FIGURE_KINDS] = {
        FIGURE_CONSENSUS, FIGURE_TREE,           FIGURE_TRACES,
        FIGURE_AGREEMENT, FIGURE_NETWORK_LENGTH, FIGURE_NETWORK_PROBABILITY,
        FIGURE_ARCS,      FIGURE_STRUCTURE,      FIGURE_ALIGNMENT,
        FIGURE_DOT_PLOT,  FIGURE_FOLDS};
    uint64_t room = FIGURE_BYTES;
    for (const figure_kind *before = order; *before != kind; before++)
        room -= subject->sizes[*before] <= room ? subject->sizes[*before] : 0;
    return subject->sizes[kind] <= room;
}

static void write_figure(markup *m, const report_subject *subject, figure_kind kind)
{
    if (!catalogue_has(subject, kind))
        return;
    if (!has_room(subject, kind)) {
        char file[48];
        snprintf(file, sizeof file, "figures/%s.svg", catalogue_name(kind));
        markup_open(m, "p");
        markup_text(m, "Too large for this page: ");
        html_link(m, file, file);
        markup_close(m);
        return;
    }
    markup_open_class(m, "figure", catalogue_name(kind));
    markup_open(m, "div");
    catalogue_draw(m, subject, kind);
    markup_close(m);
    markup_element(m, "figcaption",
                   kind == FIGURE_CONSENSUS && summary_is_of_one(subject->result)
                       ? "The sampled pairs. Brackets mark the strands of a pseudoknot."
                       : captions[kind]);
    markup_close(m);
    markup_raw(m, "\n");
}

static void write_profile(markup *m, const molecule *shown, const structure *whole,
                          probe_kind probe, const double *reactivity)
{
    markup_open_class(m, "figure", "reactivities");
    markup_open(m, "div");
    figure_reactivities(m, shown, reactivity);
    markup_close(m);
    markup_open(m, "figcaption");
    html_probing_agreement(m, whole, probe, reactivity);
    markup_close(m);
    markup_close(m);
}

static void write_sequence(markup *m, const report_subject *whole, int s)
{
    const report_sampling *sampling = whole->sampling;
    const sequence_row *row = &sampling->rows[s];
    const probing_profile *profiles = sampling->known->sequences[s].profiles;
    pool memory = {0};
    molecule all; /* the figures show only its region */
    report_subject subject = {.result = whole->result, .sampling = sampling};
    if (molecule_of_sequence(sampling->input, s, whole->result, sampling->member_of[s], &memory,
                             &all)) {
        subject.shown = all;
        molecule_focus(&subject.shown, sampling->notes, sampling->member_of[s], &memory);
    }
    markup_open_class(m, "h3", row->role);
    markup_text(m, sampling->input->family->sequences[s].name);
    markup_close(m);
    if (markup_has_memory(m, &memory)) {
        markup_open(m, "div");
        links_describe(m, &all);
        html_full_structure(m, sampling, s);
        write_figure(m, &subject, FIGURE_STRUCTURE);
        for (probe_kind probe = 0; probe < PROBES; probe++)
            if (profiles[probe].reactivity != NULL)
                write_profile(m, &subject.shown, &all.structure, probe, profiles[probe].reactivity);
        html_brackets(m, &all, row->from, row->to > 0 ? row->to : all.structure.length);
        write_figure(m, &subject, FIGURE_ARCS);
        write_figure(m, &subject, FIGURE_DOT_PLOT);
        markup_close(m);
    }
    pool_free(&memory);
}

static void write_sequences(markup *m, const report_subject *subject)
{
    const family *sequences = subject->sampling->input->family;
    const shortlist listed = shortlist_of_input(subject->sampling);
    const uint64_t end = output_size(m->out) + SEQUENCE_BYTES;
    int drawn = 0;
    for (int k = 0; k < listed.count && output_size(m->out) < end; k++) {
        if (sequences->sequences[listed.rows[k]].length > LONGEST_DRAWN)
            continue;
        markup_open(m, drawn == 0 ? "div" : "template");
        if (drawn++ == 0)
            markup_set(m, "id", "chosen");
        write_sequence(m, subject, listed.rows[k]);
        markup_close(m);
    }
    if (drawn < sequences->count) {
        markup_open(m, "p");
        markup_format(m,
                      "To keep the page small, %d of the %d sequences are drawn. full.dbn has "
                      "the structures of all.",
                      drawn, sequences->count);
        markup_close(m);
    }
}

static void write_consensus(markup *m, const report_subject *subject)
{
    const annotation *notes = subject->sampling->notes;
    html_tested_pairs(m, subject->sampling);
    markup_open(m, "p");
    markup_text(m, "The consensus is numbered by ");
    if (notes->reference != NO_REFERENCE) {
        markup_text(m, "the positions of ");
        markup_text(m, subject->result->family->sequences[notes->reference].name);
    } else {
        markup_text(m, "the columns of consensus.sto");
    }
    markup_text(m,
                ". It leaves out flanks, and unpaired columns that are mostly gaps. Below, a pair "
                "shows its commonest bases, and a capital is a base that three quarters of the "
                "sequences share.");
    markup_close(m);
    write_figure(m, subject, FIGURE_STRUCTURE);
    html_brackets(m, &subject->shown, 0, subject->shown.structure.length);
    write_figure(m, subject, FIGURE_ARCS);
    write_figure(m, subject, FIGURE_DOT_PLOT);
}

/* For the script: what to say of a column, in any figure outside a sequence's own. */
static void describe_columns(markup *m, const report_subject *subject)
{
    pool memory = {0};
    molecule all;
    molecule_of_columns(subject->sampling->notes, &subject->result->consensus, NULL, &memory, &all);
    if (markup_has_memory(m, &memory))
        links_describe(m, &all);
    pool_free(&memory);
}

static void write_section(markup *m, const report_subject *subject, int section)
{
    switch (section) {
    case STRUCTURE:
        html_helices(m, subject->sampling->notes);
        (summary_is_of_one(subject->result) ? write_sequences : write_consensus)(m, subject);
        break;
    case SEQUENCES:
        markup_raw(m,
                   "<noscript><p>With JavaScript, other sequences can be chosen.</p></noscript>");
        write_sequences(m, subject);
        break;
    case FOLDS:
        markup_open(m, "p");
        html_fold_count(m, subject);
        markup_close(m);
        if (subject->result->fold_count > 1)
            write_figure(m, subject, FIGURE_FOLDS);
        break;
    case ALIGNMENT:
        write_figure(m, subject, FIGURE_ALIGNMENT);
        break;
    case TREE:
        write_figure(m, subject, FIGURE_TREE);
        markup_element(m, "h3", "Consensus network");
        write_figure(m, subject, FIGURE_NETWORK_LENGTH);
        write_figure(m, subject, FIGURE_NETWORK_PROBABILITY);
        break;
    case INPUT:
        html_input(m, subject->sampling);
        break;
    case SAMPLING:
        html_sampling_verdict(m, subject->sampling);
        write_figure(m, subject, FIGURE_TRACES);
        write_figure(m, subject, FIGURE_AGREEMENT);
        html_sampling_tables(m, subject->sampling);
        break;
    case METHODS:
        html_methods(m, subject);
        break;
    default:
        html_files(m);
    }
}

void html_begin(markup *m, const family *sequences, const char *images)
{
    markup_raw(m, "<!DOCTYPE html>\n");
    markup_open(m, "html");
    markup_set(m, "lang", "en");
    markup_open(m, "head");
    /* The policy lets the page load nothing else; the empty icon stops the request for one. */
    markup_raw(m, "<meta charset=\"utf-8\"/>\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "img-src ");
    markup_raw(m, images);
    markup_raw(m, "; style-src 'unsafe-inline'; script-src 'unsafe-inline'\"/>\n"
                  "<link rel=\"icon\" href=\"data:,\"/>\n");
    markup_open(m, "title");
    markup_text(m, "braidfold: ");
    markup_text(m, sequences->sequences[0].name);
    if (sequences->count > 1)
        markup_format(m, " and %d more", sequences->count - 1);
    markup_close(m);
    markup_open(m, "style");
    markup_raw(m, embedded_text("src/report/page/html_page.css"));
    markup_close(m);
    markup_close(m);
    markup_open(m, "body");
}

static void write_header(markup *m, const report_subject *subject)
{
    const family *sequences = subject->sampling->input->family;
    int shortest = sequences->longest;
    for (int s = 0; s < sequences->count; s++)
        shortest = min_int(shortest, sequences->sequences[s].length);
    markup_open(m, "header");
    markup_open(m, "h1");
    markup_format(m, "braidfold: %d RNA%s of %d", sequences->count, plural(sequences->count),
                  shortest);
    if (shortest < sequences->longest)
        markup_format(m, "–%d", sequences->longest);
    markup_text(m, " nt");
    markup_close(m);
    markup_open(m, "nav");
    for (int k = 0; k < COUNT_OF(sections); k++) {
        if (!has_section(subject, k))
            continue;
        markup_open(m, "a");
        markup_begin_value(m, "href");
        markup_format(m, "#%s", sections[k].id);
        markup_end_value(m);
        markup_text(m, sections[k].title);
        markup_close(m);
    }
    markup_close(m);
    markup_close(m);
}

void html_write(markup *m, const report_subject *subject)
{
    html_begin(m, subject->sampling->input->family, "data:");
    write_header(m, subject);
    markup_open(m, "main");
    describe_columns(m, subject);
    markup_open(m, "section");
    markup_set(m, "id", "overview");
    markup_open(m, "div");
    html_overview(m, subject);
    markup_close(m);
    write_figure(m, subject, FIGURE_CONSENSUS);
    markup_close(m);
    html_warnings(m, subject->sampling->warnings);
    for (int k = 0; k < COUNT_OF(sections); k++) {
        if (!has_section(subject, k))
            continue;
        markup_open(m, "section");
        markup_set(m, "id", sections[k].id);
        markup_element(m, "h2", sections[k].title);
        write_section(m, subject, k);
        markup_close(m);
        markup_raw(m, "\n");
    }
    markup_close(m);
    markup_open(m, "script");
    markup_raw(m, embedded_text("src/report/page/html_links.js"));
    markup_raw(m, embedded_text("src/report/page/html_page.js"));
    markup_close(m);
    markup_close(m);
    markup_close(m);
}
