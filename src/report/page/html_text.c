#include "report/page/html_text.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/brackets.h"
#include "report/palette.h"
#include "report/shortlist.h"
#include "summary/probing_agreement.h"

#define SURE 0.9

static void write_paragraphs(markup *m, const char *text, size_t length)
{
    pool memory = {0};
    char *rest = pool_text(&memory, text, length);
    if (markup_has_memory(m, &memory))
        for (const char *line; (line = strsep(&rest, "\n")) != NULL;)
            if (*line != '\0')
                markup_element(m, "p", line);
    pool_free(&memory);
}

static void open_finding(markup *m, const char *part, bool fixed)
{
    markup_element(m, "dt", part);
    markup_open(m, "dd");
    if (fixed)
        markup_text(m, "Held fixed, not estimated. ");
}

/* It counts the rows of sequences.tsv, so that the two agree. */
static void write_input_finding(markup *m, const report_sampling *sampling)
{
    const int count = sampling->input->family->count;
    const int members = sampling->notes->members->family->count;
    int trimmed = 0;
    for (int s = 0; s < count; s++)
        trimmed += has_flanks(sampling, s);
    if (members == count && trimmed == 0)
        return;
    open_finding(m, "Input", false);
    markup_format(m, "%d of the %d sequences are members; %d with flanks. ", members, count,
                  trimmed);
    html_link(m, "#input", "Which?");
    markup_close(m);
}

static void write_probing_finding(markup *m, const report_sampling *sampling, probe_kind probe)
{
    int count = 0, last = 0;
    for (int s = 0; s < sampling->known->count; s++) {
        const sequence_knowledge *known = &sampling->known->sequences[s];
        if (known->profiles[probe].reactivity != NULL ||
            (probe == PROBE_SHAPE && known->shape_energy != NULL)) {
            count++;
            last = s;
        }
    }
    if (count == 0)
        return;
    open_finding(m, "Probing", false);
    markup_format(m, "%s data were used, for ", probe_names[probe]);
    if (count == 1)
        markup_text(m, sampling->input->family->sequences[last].name);
    else
        markup_format(m, "%d sequences", count);
    markup_text(m, ".");
    markup_close(m);
}

void html_fold_count(markup *m, const report_subject *subject)
{
    const summary *result = subject->result;
    if (subject->sampling->fixed_structure) {
        markup_text(m, "The structure was held fixed, so it has no rival.");
        return;
    }
    if (result->fold_count == 1)
        markup_text(m, "No major rival. One fold holds ");
    else
        markup_format(m, "%d folds compete, with ", result->fold_count);
    for (int k = 0; k < result->fold_count; k++)
        markup_format(m, "%s%.0f%%",
                      k == 0                       ? ""
                      : k + 1 < result->fold_count ? ", "
                                                   : " and ",
                      100 * result->folds[k].probability);
    markup_text(m, " of the samples. ");
}

static void write_structure_finding(markup *m, const report_subject *subject)
{
    const structure *pairs = &subject->result->consensus;
    const int count = structure_pair_count(pairs);
    int sure = 0;
    int knotted = 0;
    for (int i = 0; i < pairs->length; i++) {
        sure += pairs->partner[i] > i &&
                pair_probability(&subject->result->column_pairs, i, pairs->partner[i]) >= SURE;
        knotted += pairs->partner[i] > i && pairs->page[i] > 0;
    }
    open_finding(m, "Structure", subject->sampling->fixed_structure);
    markup_format(m, "%d %spair%s", count, summary_is_of_one(subject->result) ? "" : "consensus ",
                  plural(count));
    if (knotted > 0)
        markup_format(m, ", %d of them in pseudoknots", knotted);
    if (count > 0 && !subject->sampling->fixed_structure)
        markup_format(m, "; %d with a probability of %g or more", sure, SURE);
    markup_text(m, ".");
    markup_close(m);
}

static void write_alignment_finding(markup *m, const report_subject *subject)
{
    const family *sequences = subject->result->family;
    const int columns =
        subject->result->shared_columns.last + 1 - subject->result->shared_columns.first;
    int sure = 0;
    for (int s = 0; s < sequences->count; s++)
        for (int i = 0; i < sequences->sequences[s].length; i++)
            sure += subject->result->confidence[s][i] >= (float)SURE;
    open_finding(m, "Alignment", subject->sampling->fixed_alignment);
    markup_format(m, "%d column%s", columns, plural(columns));
    if (!subject->sampling->fixed_alignment)
        markup_format(m, "; %.0f%% of the residues have a confidence of %g or more",
                      floor(100.0 * sure / sequences->residues), SURE);
    markup_text(m, ".");
    markup_close(m);
}

static void write_tree_finding(markup *m, const report_subject *subject)
{
    const summary *result = subject->result;
    const int leaves = result->sampled->count;
    int sure = 0;
    for (const tree_split *split = result->splits; split < result->splits + result->split_count;
         split++)
        sure += split->size > 1 && split->size < leaves - 1 && split->probability >= SURE;
    open_finding(m, "Tree", subject->sampling->fixed_topology);
    if (leaves < 4)
        markup_text(m, "Fewer than four sequences have only one tree.");
    else if (!subject->sampling->fixed_topology)
        markup_format(m, "%d of %d inner edge%s with a probability of %g or more.", sure,
                      leaves - 3, plural(leaves - 3), SURE);
    if (leaves >= 4 && leaves < result->family->count)
        markup_format(m, " They join the %d sampled sequences.", leaves);
    if (subject->sampling->fixed_topology && !subject->sampling->fixed_lengths)
        markup_text(m, " Only the edge lengths were sampled, and the splits within any polytomy.");
    markup_close(m);
}

void html_overview(markup *m, const report_subject *subject)
{
    static const char *const headings[EVIDENCE_VERDICTS] = {
        "✓ Evidence: supported", "✗ Evidence: unsupported", "? Evidence: uninformative"};
    const evidence *found = subject->sampling->evidence;
    const bool converged = subject->sampling->converged;
    markup_open(m, "aside");
    markup_begin_value(m, "class");
    markup_format(m, "evidence %s", evidence_names[found->verdict]);
    markup_end_value(m);
    markup_element(m, "h2", headings[found->verdict]);
    markup_element(m, "p", found->text);
    markup_close(m);
    const bool usable = converged || subject->sampling->structure_settled;
    markup_open_class(m, "div", usable ? "verdict converged" : "verdict");
    markup_element(m, "h2",
                   converged ? "Sampling: Converged"
                   : usable  ? "Sampling: The structure has settled"
                             : "! Sampling: Not converged");
    write_paragraphs(m, subject->sampling->verdict, strcspn(subject->sampling->verdict, "\n"));
    html_link(m, "#sampling",
              subject->sampling->next_command != NULL ? "Details, and how to go on" : "Details");
    markup_close(m);
    markup_open(m, "dl");
    if (subject->sampling->warnings != NULL) {
        open_finding(m, "Warnings", false);
        html_link(m, "#warnings", "Read them below.");
        markup_close(m);
    }
    open_finding(m, "Rivals", false);
    html_fold_count(m, subject);
    if (subject->result->fold_count > 1)
        html_link(m, "#folds", "Compare them.");
    markup_close(m);
    for (probe_kind probe = 0; probe < PROBES; probe++)
        write_probing_finding(m, subject->sampling, probe);
    write_input_finding(m, subject->sampling);
    write_structure_finding(m, subject);
    if (!summary_is_of_one(subject->result)) {
        open_finding(m, "Pairs", false);
        markup_format(m, "%s ", subject->sampling->tested_pairs->text);
        html_link(m, "#covariation", "Which?");
        markup_close(m);
        write_alignment_finding(m, subject);
        write_tree_finding(m, subject);
    }
    markup_close(m);
}

void html_warnings(markup *m, const char *warnings)
{
    if (warnings == NULL)
        return;
    markup_open_class(m, "aside", "warnings");
    markup_set(m, "id", "warnings");
    markup_element(m, "h2", "Warnings");
    write_paragraphs(m, warnings, strlen(warnings));
    markup_close(m);
}

void html_sampling_verdict(markup *m, const report_sampling *sampling)
{
    write_paragraphs(m, sampling->verdict, strlen(sampling->verdict));
    if (sampling->next_command == NULL)
        return;
    markup_open(m, "p");
    markup_text(m, "To go on: ");
    markup_element(m, "code", sampling->next_command);
    markup_close(m);
}

void html_full_structure(markup *m, const report_sampling *sampling, int s)
{
    const full_structure *full = &sampling->input->full[s];
    const int conserved = structure_pair_count(full->conserved);
    markup_open(m, "p");
    if (sampling->member_of[s] < 0)
        markup_format(m, "It is no member of the family (%s), and is folded alone. ",
                      sampling->rows[s].role);
    else if (sampling->notes->members->origin[sampling->member_of[s]].reversed)
        markup_text(m, "It counts as its reverse complement. As given, it is folded alone. ");
    if (has_flanks(sampling, s))
        markup_format(
            m, "Positions %d–%d belong to the family; the rest is flank, grey in the brackets. ",
            sampling->rows[s].from + 1, sampling->rows[s].to);
    markup_format(
        m,
        summary_is_of_one(sampling->input)
            ? "Its full structure: %d sampled pair%s, and %d more from folding the rest by "
              "free energy. No homologue speaks for any of them."
            : "Its full structure: %d conserved pair%s, and %d of its own. Own pairs rest on "
              "this one sequence, not on the family. The drawing gives a conserved pair the "
              "probability that it is conserved; the arcs and the dot plot add the sequence's "
              "own folding.",
        conserved, plural(conserved), structure_pair_count(&full->structure) - conserved);
    markup_close(m);
}

void html_probing_agreement(markup *m, const structure *pairs, probe_kind probe,
                            const double *reactivity)
{
    int high = 0, high_and_paired = 0;
    for (int i = 0; i < pairs->length; i++) {
        const bool is_high = reactivity_class(reactivity[i]) == REACTIVITY_HIGH;
        high += is_high;
        high_and_paired += is_high && pairs->partner[i] != UNPAIRED;
    }
    const double agreement = probing_agreement(pairs, reactivity);
    markup_format(m, "%s reactivities. ", probe_names[probe]);
    if (!isnan(agreement))
        markup_format(
            m,
            "An unpaired base is more reactive than a paired one in %.0f%% of comparisons "
            "(AUC %.2f; 0.5 is chance). ",
            100 * agreement, agreement);
    markup_format(m,
                  "Of %d highly reactive base%s, the structure pairs %d. The data helped to choose "
                  "it, so this agreement is no independent check.",
                  high, plural(high), high_and_paired);
}

/* In pieces that each hold a number, bases and their brackets, so that they wrap together. */
void html_brackets(markup *m, const molecule *shown, int from, int to)
{
    enum { PIECE = 10 };
    const int length = shown->structure.length;
    pool memory = {0};
    char *brackets = POOL_NEW(&memory, char, length + 1);
    if (markup_has_memory(m, &memory)) {
        brackets_format(&shown->structure, BRACKETS_PLAIN, brackets);
        markup_open(m, "pre");
        for (int site = 0, end; site < length; site = end) {
            end = min_int(round_up(site + 1, PIECE), site < from ? from : site < to ? to : length);
            markup_open_class(m, "span", site < from || site >= to ? "flank" : "kept");
            if (end - site == PIECE && shown->numbers[site] > 0)
                markup_format(m, "%d", shown->numbers[site]);
            markup_format(m, "\n%.*s\n%.*s", end - site, shown->letters + site, end - site,
                          brackets + site);
            markup_close(m);
        }
        markup_close(m);
    }
    pool_free(&memory);
}

/* The headings end with a null. */
static void open_table(markup *m, const char *caption, const char *const *headings)
{
    markup_open(m, "table");
    markup_element(m, "caption", caption);
    markup_open(m, "tr");
    for (; *headings != NULL; headings++)
        markup_element(m, "th", *headings);
    markup_close(m);
}

static void write_figure_cell(markup *m, double value, int decimals)
{
    markup_open(m, "td");
    if (isnan(value))
        markup_text(m, "–");
    else if (isinf(value))
        markup_text(m, "∞");
    else
        markup_format(m, "%.*f", decimals, value);
    markup_close(m);
}

static void write_test_cell(markup *m, double value, double level)
{
    markup_open(m, "td");
    if (value <= level)
        markup_set(m, "class", "significant");
    markup_format(m, value < 10 ? "%.2g" : "%.0f", value);
    markup_close(m);
}

static void write_rates(markup *m, const char *caption, const char *subject,
                        const report_rate *rates, int count)
{
    if (count == 0)
        return;
    open_table(m, caption, (const char *const[]){subject, "Proposed", "Accepted, %", NULL});
    for (const report_rate *rate = rates; rate < rates + count; rate++) {
        const double proposed = (double)rate->proposed;
        markup_open(m, "tr");
        markup_element(m, "td", rate->name);
        write_figure_cell(m, proposed, 0);
        write_figure_cell(m, proposed > 0 ? 100 * (double)rate->accepted / proposed : NAN, 1);
        markup_close(m);
    }
    markup_close(m);
}

static void write_diagnostics(markup *m, const report_sampling *sampling)
{
    if (sampling->diagnostic_count == 0)
        return;
    open_table(m, "Diagnostics", (const char *const[]){"Quantity", "ESS", "R-hat", "Check", NULL});
    for (int k = 0; k < sampling->diagnostic_count; k++) {
        const report_diagnostic *row = &sampling->diagnostics[k];
        markup_open_class(m, "tr", row->passed ? "passed" : "failed");
        markup_element(m, "td", row->name);
        write_figure_cell(m, row->ess, 0);
        write_figure_cell(m, row->rhat, 3);
        markup_element(m, "td", row->passed ? "passed" : "failed");
        markup_close(m);
    }
    markup_close(m);
}

void html_sampling_tables(markup *m, const report_sampling *sampling)
{
    markup_open_class(m, "div", "tables");
    write_diagnostics(m, sampling);
    write_rates(m, "Moves", "Move", sampling->moves, sampling->move_count);
    write_rates(m, "Swaps between tempered chains", "Chains", sampling->swaps,
                sampling->swap_count);
    markup_close(m);
}

void html_helices(markup *m, const annotation *notes)
{
    if (notes->helix_count == 0)
        return;
    markup_open_class(m, "div", "tables");
    open_table(m, "Helices",
               (const char *const[]){"Name", "5′ strand", "3′ strand", "Pairs", "Covarying",
                                     "Probability", "p-value", NULL});
    for (int h = 0; h < notes->helix_count; h++) {
        const consensus_helix *helix = &notes->helices[h];
        markup_open_class(m, "tr", helix->p_value <= SIGNIFICANCE ? "significant" : "helix");
        markup_begin_value(m, "data-helix");
        for (int c = helix->strands[0].first; c <= helix->strands[1].last; c++)
            if (notes->columns[c].helix == h)
                markup_format(m, "%d ", c);
        markup_end_value(m);
        markup_element(m, "td", helix->name);
        for (int strand = 0; strand < 2; strand++)
            markup_element(m, "td", annotation_strand(notes, helix->strands[strand]).text);
        write_figure_cell(m, helix->pairs, 0);
        write_figure_cell(m, helix->covarying, 0);
        write_figure_cell(m, helix->probability, 2);
        write_test_cell(m, helix->p_value, SIGNIFICANCE);
        markup_close(m);
    }
    markup_close(m);
    markup_open(m, "p");
    markup_format(m,
                  "The probability is the model's, given that the family has a structure. The "
                  "p-value is the chance that a family without one shows so good a helix anywhere. "
                  "It is green at %g or less; that is strict, and many true helices do not pass.",
                  SIGNIFICANCE);
    markup_close(m);
    markup_close(m);
}

static void write_tested_pair(markup *m, const report_sampling *sampling, const tested_pair *pair)
{
    static const char *const fates[PAIR_FATES] = {"kept", "rejected", "added", "not reported"};
    static const char *const verdicts[EVIDENCE_VERDICTS] = {"significant", "not significant",
                                                            "too little variation"};
    const bool is_compared = sampling->tested_pairs->has_given || !pair->reported;
    markup_open(m, "tr");
    markup_element(m, "td", is_compared ? fates[fate_of(pair)] : "reported");
    markup_element(m, "td", annotation_column(sampling->notes, pair->i).text);
    markup_element(m, "td", annotation_column(sampling->notes, pair->j).text);
    write_figure_cell(m, pair->probability, 2);
    write_figure_cell(m, 100 * pair->can_pair, 0);
    write_test_cell(m, pair->e_value, PAIR_SIGNIFICANCE);
    markup_element(m, "td", verdicts[pair->verdict]);
    markup_close(m);
}

/* What disagrees comes first. The table is open if there is any such thing. */
void html_tested_pairs(markup *m, const report_sampling *sampling)
{
    enum { MOST_LISTED = 2000 };
    static const pair_fate order[PAIR_FATES] = {PAIR_REJECTED, PAIR_LACKING, PAIR_ADDED, PAIR_KEPT};
    const pair_table *table = sampling->tested_pairs;
    bool disagrees = table->has_given;
    for (int k = 0; k < table->count; k++)
        disagrees |= !table->pairs[k].reported;
    markup_open(m, "details");
    markup_set(m, "id", "covariation");
    if (disagrees)
        markup_set(m, "open", "open");
    markup_element(m, "summary", "The evidence for each pair");
    markup_open(m, "p");
    markup_format(
        m,
        "The E-value is how many pairs chance would make covary so well; it is green at "
        "%g or less. %s",
        PAIR_SIGNIFICANCE,
        sampling->evidence->is_of_given_alignment
            ? "The test read your alignment. One that was made with a structure can vouch "
              "for it only in part. "
            : "The test read an alignment that no structure has shaped. ");
    html_link(m, COVARIATION_FILE, COVARIATION_FILE);
    markup_text(m, " has the whole table.");
    markup_close(m);
    markup_open_class(m, "div", "tables");
    open_table(m, "Pairs",
               (const char *const[]){"Pair", "5′", "3′", "Probability", "Can pair, %", "E-value",
                                     "Covariation", NULL});
    for (int f = 0, listed = 0; f < PAIR_FATES; f++)
        for (int k = 0; k < table->count; k++)
            if (fate_of(&table->pairs[k]) == order[f] && listed++ < MOST_LISTED)
                write_tested_pair(m, sampling, &table->pairs[k]);
    markup_close(m);
    markup_close(m);
    markup_close(m);
}

void html_input(markup *m, const report_sampling *sampling)
{
    const family *sequences = sampling->input->family;
    const shortlist listed = shortlist_of_input(sampling);
    markup_open_class(m, "div", "tables");
    open_table(m, "Sequences",
               (const char *const[]){"Name", "Length", "Role", "Family", "Sampled", "Kept",
                                     "Weight", "Flanks are grey", NULL});
    for (const int *s = listed.rows; s < listed.rows + listed.count; s++) {
        const sequence_row *row = &sampling->rows[*s];
        const int length = sequences->sequences[*s].length;
        markup_open(m, "tr");
        markup_element(m, "td", sequences->sequences[*s].name);
        write_figure_cell(m, length, 0);
        markup_element(m, "td", row->role);
        write_figure_cell(m, row->family > 0 ? (double)row->family : NAN, 0);
        markup_element(m, "td", row->sampled ? "yes" : "no");
        markup_open(m, "td");
        if (row->to > 0)
            markup_format(m, "%d–%d", row->from + 1, row->to);
        markup_close(m);
        markup_open(m, "td");
        markup_format(m, "%.2g", row->weight);
        markup_close(m);
        markup_open_class(m, "td", "extent");
        markup_begin_value(m, "style");
        markup_format(m, "--from:%d;--to:%d;--end:%d;--longest:%d", row->from, row->to, length,
                      sequences->longest);
        markup_end_value(m);
        markup_close(m);
        markup_close(m);
    }
    markup_close(m);
    markup_open(m, "p");
    markup_format(m, "%d of %d rows of ", listed.count, sequences->count);
    html_link(m, "sequences.tsv", "sequences.tsv");
    markup_close(m);
    markup_close(m);
}

void html_link(markup *m, const char *target, const char *text)
{
    markup_open(m, "a");
    markup_set(m, "href", target);
    markup_text(m, text);
    markup_close(m);
}

void html_files(markup *m)
{
    static const char *const files[][2] = {
        {"consensus.sto", "The alignment, with the conserved structure"},
        {"structures.dbn", "Each sequence's conserved pairs"},
        {"pairs.tsv", "Their probabilities"},
        {"full.sto", "The alignment, with each sequence's full structure"},
        {"full.dbn", "Each sequence's full structure"},
        {"full-pairs.tsv", "The probabilities of its pairs"},
        {"helices.tsv", "The helices, with their evidence"},
        {COVARIATION_FILE, "The evidence for each pair"},
        {"sequences.tsv", "The role, extent and weight of each sequence"},
        {"folds.tsv", "The rival folds"},
        {"consensus.nwk", "The tree"},
        {"network.nex", "The network"},
        {"figures/consensus.svg", "The consensus diagram; the other figures are beside it"},
        {"summary.json", "The verdicts, warnings and diagnostics"},
    };
    markup_open(m, "dl");
    for (int k = 0; k < COUNT_OF(files); k++) {
        markup_open(m, "dt");
        html_link(m, files[k][0], files[k][0]);
        markup_close(m);
        markup_element(m, "dd", files[k][1]);
    }
    markup_close(m);
}
