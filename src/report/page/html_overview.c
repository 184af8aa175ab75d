#include "report/page/html_overview.h"

#include <math.h>
#include <string.h>

#include "report/page/html_text.h"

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
