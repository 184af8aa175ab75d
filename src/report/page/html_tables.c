#include "report/page/html_tables.h"

#include <math.h>

#include "report/page/html_text.h"
#include "report/shortlist.h"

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
