#include "report/page/html_text.h"

#include <math.h>

#include "core/numbers.h"
#include "formats/brackets.h"
#include "report/palette.h"
#include "summary/probing_agreement.h"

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
