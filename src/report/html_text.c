#include "report/html_text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/brackets.h"
#include "report/palette.h"
#include "summary/probing_agreement.h"

#define SURE 0.9

static const char *plural(long long count)
{
    return count == 1 ? "" : "s";
}

static void write_paragraphs(markup *m, const char *text)
{
    pool memory = {0};
    char *rest = pool_text(&memory, text, strlen(text));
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

static void write_input_finding(markup *m, const report_sampling *sampling)
{
    if (sampling->findings == NULL || sampling->findings[0] == '\0')
        return;
    open_finding(m, "Input", false);
    write_paragraphs(m, sampling->findings);
    markup_close(m);
}

static void write_structure_finding(markup *m, const report_subject *subject)
{
    const structure *pairs = &subject->shown.structure;
    const int count = structure_pair_count(pairs);
    int sure = 0;
    int knotted = 0;
    for (int i = 0; i < pairs->length; i++) {
        sure += pairs->partner[i] > i && subject->shown.certainty[i] >= SURE;
        knotted += pairs->partner[i] > i && pairs->page[i] > 0;
    }
    open_finding(m, "Structure", subject->sampling->fixed_structure);
    markup_format(m, "%d consensus pair%s", count, plural(count));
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
    const int leaves = result->family->count;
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
    if (subject->sampling->fixed_topology && !subject->sampling->fixed_lengths)
        markup_text(m, " Only the edge lengths were sampled.");
    markup_close(m);
}

void html_verdict(markup *m, const report_subject *subject)
{
    const bool converged = subject->sampling->converged;
    markup_open_class(m, "div", converged ? "verdict converged" : "verdict");
    markup_element(m, "h2", converged ? "✓ Converged" : "! Not converged");
    write_paragraphs(m, subject->sampling->verdict);
    markup_close(m);
    markup_open(m, "dl");
    write_input_finding(m, subject->sampling);
    write_structure_finding(m, subject);
    write_alignment_finding(m, subject);
    write_tree_finding(m, subject);
    markup_close(m);
}

void html_full_structure(markup *m, const full_structure *full)
{
    const int conserved = structure_pair_count(full->conserved);
    markup_open(m, "p");
    markup_format(m,
                  "Its full structure: %d conserved pair%s, and %d of its own. Own pairs rest on "
                  "this one sequence, not on the family.",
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
            "(AUC %.2f; 0.5 is chance, and known structures give about 0.8). ",
            100 * agreement, agreement);
    markup_format(m,
                  "Of %d highly reactive base%s, the structure pairs %d. The data helped to choose "
                  "it, so this agreement is no independent check.",
                  high, plural(high), high_and_paired);
}

void html_brackets(markup *m, const molecule *shown)
{
    pool memory = {0};
    char *brackets = POOL_NEW(&memory, char, shown->structure.length + 1);
    if (markup_has_memory(m, &memory)) {
        brackets_format(&shown->structure, BRACKETS_PLAIN, brackets);
        markup_open(m, "pre");
        markup_text(m, shown->letters);
        markup_text(m, "\n");
        markup_text(m, brackets);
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

static void write_seeds(markup *m, const report_sampling *sampling)
{
    for (int k = 0; k < sampling->seed_count; k++)
        markup_format(m, "%s%" PRIu64, k > 0 ? ", " : "", sampling->seeds[k]);
}

static void write_fixed_parts(markup *m, const report_sampling *sampling)
{
    if (sampling->fixed_alignment)
        markup_text(m, "The alignment was held fixed. ");
    if (sampling->fixed_structure)
        markup_text(m, "The structure was held fixed. ");
    if (sampling->fixed_topology)
        markup_format(m, "The %s was held fixed. ",
                      sampling->fixed_lengths ? "tree" : "topology of the tree");
}

static void write_screening(markup *m, const report_subject *subject)
{
    const summary *members = subject->result;
    const int left_out = subject->sampling->input->family->count - members->family->count;
    const int core = subject->sampling->core_count;
    if (left_out > 0)
        markup_format(m, "We left out %d more as unrelated or on the other strand. ", left_out);
    if (subject->sampling->flanks_removed)
        markup_text(m, "Flanks without homology were removed. ");
    if (core > 0 && core < members->family->count)
        markup_format(m,
                      "Near copies (96%% identical or more) were represented by one sequence, "
                      "which left %d. ",
                      core);
}

static void write_methods_paragraph(markup *m, const report_subject *subject)
{
    const report_sampling *sampling = subject->sampling;
    size_t burn_in = 0;
    for (int run = 0; run < sampling->runs; run++)
        burn_in += sampling->traces[run].burn_in;
    markup_open(m, "blockquote");
    markup_format(m,
                  "We analysed %d RNA sequences with braidfold " BF_VERSION ", which samples "
                  "secondary structure (pseudoknots included), alignment and tree from their "
                  "joint posterior by Markov chain Monte Carlo, after Meyer and Miklós (2007). "
                  "The model was “",
                  subject->result->family->count);
    markup_text(m, sampling->model);
    markup_text(m, "”. ");
    write_screening(m, subject);
    write_fixed_parts(m, sampling);
    markup_format(m, "We made %d %srun%s", sampling->runs, sampling->runs > 1 ? "independent " : "",
                  plural(sampling->runs));
    if (sampling->chains > 1)
        markup_format(m, " of %d tempered chains", sampling->chains);
    if (sampling->thin > 0)
        markup_format(m, ", sampling every %" PRIu64 " sweep%s", sampling->thin,
                      plural((long long)sampling->thin));
    markup_format(m,
                  ". After a burn-in of %zu sample%s in all, %d remained. The sampling %s "
                  "braidfold's checks of convergence. Trees were summarised as a majority-rule "
                  "consensus and as a consensus network (Holland and Moulton 2003).",
                  burn_in, plural((long long)burn_in), subject->result->samples,
                  sampling->converged ? "passed" : "did not pass");
    markup_close(m);
}

void html_methods(markup *m, const report_subject *subject)
{
    static const char *const references[] = {
        "Meyer IM, Miklós I (2007) SimulFold: simultaneously inferring RNA structures including "
        "pseudoknots, alignments, and trees using a Bayesian MCMC framework. PLoS Comput Biol "
        "3(8): e149. doi:10.1371/journal.pcbi.0030149",
        "Holland B, Moulton V (2003) Consensus networks: a method for visualising "
        "incompatibilities in collections of trees. In: Algorithms in Bioinformatics (WABI 2003), "
        "165–176. Springer."};
    const report_sampling *sampling = subject->sampling;
    markup_open(m, "dl");
    markup_element(m, "dt", "Command");
    markup_open(m, "dd");
    markup_element(m, "code", sampling->command);
    markup_close(m);
    markup_element(m, "dt", "Version");
    markup_element(m, "dd", "braidfold " BF_VERSION);
    markup_element(m, "dt", "Model");
    markup_element(m, "dd", sampling->model);
    if (sampling->seed_count > 0) {
        markup_element(m, "dt", sampling->seed_count > 1 ? "Seeds" : "Seed");
        markup_open(m, "dd");
        write_seeds(m, sampling);
        markup_close(m);
    }
    markup_close(m);
    markup_element(m, "h3", "For a methods section");
    write_methods_paragraph(m, subject);
    markup_element(m, "h3", "What to cite");
    markup_open(m, "ul");
    for (int k = 0; k < COUNT_OF(references); k++)
        markup_element(m, "li", references[k]);
    markup_close(m);
}
