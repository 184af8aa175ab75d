#include "diagnostics/verdict.h"

#include <inttypes.h>
#include <math.h>

const char *verdict_undefined(const rhat_ess *figure)
{
    if (!figure->varies)
        return "it is the same in every sample, so there is nothing to judge";
    if (isnan(figure->bulk_ess))
        return "there are too few samples to judge it";
    if (!isfinite(figure->rhat))
        return "it never changes within a run, yet differs between runs";
    if (isnan(figure->tail_ess))
        return "it takes too few different values to have tails";
    return NULL;
}

static void tell_structure(output *out, const diagnosis *found, const family *sequences)
{
    output_format(out,
                  "\nStructure: a repeat would change about %.0f%% of the pair probabilities (the "
                  "limit is %.0f%%).",
                  100 * found->repeat_pairs, 100 * MAX_REPEAT_DIFFERENCE);
    const disputed_helix *helix = &found->agreement.helix;
    if (helix->length == 0)
        return;
    if (helix->length == 1)
        output_format(out, " The pair %d with %d", helix->i + 1, helix->j + 1);
    else
        output_format(out, " The helix %d-%d with %d-%d", helix->i + 1, helix->i + helix->length,
                      helix->j - helix->length + 2, helix->j + 1);
    output_format(out, " of %s has probability %.2f in one run and %.2f in another.",
                  sequences->sequences[helix->sequence].name, helix->low, helix->high);
}

static void tell_alignment(output *out, const diagnosis *found, const family *sequences)
{
    output_format(out,
                  "\nAlignment: a repeat would change about %.0f%% of the aligned residues (the "
                  "limit is %.0f%%).",
                  100 * found->repeat_matches, 100 * MAX_REPEAT_DIFFERENCE);
    const int count = found->agreement.sequence_count;
    for (int k = 0; k < count; k++) {
        const char *lead = k == 0 ? " The runs differ most on " : k + 1 < count ? ", " : " and ";
        output_format(out, "%s%s%s", lead,
                      sequences->sequences[found->agreement.sequences[k].sequence].name,
                      k + 1 == count ? "." : "");
    }
}

static void tell_tree(output *out, const diagnosis *found)
{
    output_format(out,
                  "\nTree: the support of a branch varies between runs by %.3f on average (the "
                  "limit is %.2f), and by up to %.2f.",
                  found->agreement.mean_split_spread, MAX_SPLIT_SPREAD,
                  found->agreement.max_split_spread);
}

static void tell_traces(output *out, const diagnosis *found)
{
    const char *lead = "\nTraces: these figures still drift, or change too slowly: ";
    for (int column = 0; column < TRACE_COLUMNS; column++) {
        if (trace_has_settled(&found->traces[column]))
            continue;
        output_format(out, "%s%s", lead, trace_column_names[column]);
        lead = ", ";
    }
    output_char(out, '.');
    if (found->min_ess < MIN_ESS)
        output_format(out,
                      " The samples are worth as few as %.0f independent ones (%.0f are needed).",
                      floor(found->min_ess), MIN_ESS);
    if (isinf(found->max_rhat))
        output_text(out, " One of them is stuck at different values in different runs.");
    else if (found->max_rhat > MAX_RHAT)
        output_format(out, " R-hat reaches %.3f (the limit is %.2f).", found->max_rhat, MAX_RHAT);
}

static void tell_unsettled(output *out, const diagnosis *found, const family *sequences)
{
    output_format(out, "Not settled after %" PRIu64 " sweeps of %s. Treat the result as a draft.",
                  found->sweeps, found->runs > 1 ? "each run" : "one run");
    if ((found->unsettled & UNSETTLED_ONE_RUN) != 0)
        output_text(out, "\nOne run cannot show that the answer has settled: use --runs 2 or more, "
                         "or pool it with other seeds by 'braidfold summarize'.");
    if ((found->unsettled & UNSETTLED_TOO_SHORT) != 0)
        output_format(out,
                      "\nThere are too few samples to judge the traces: each run needs %d after "
                      "its burn-in.",
                      FEWEST_DRAWS);
    if ((found->unsettled & UNSETTLED_STRUCTURE) != 0)
        tell_structure(out, found, sequences);
    if ((found->unsettled & UNSETTLED_ALIGNMENT) != 0)
        tell_alignment(out, found, sequences);
    if ((found->unsettled & UNSETTLED_TREE) != 0)
        tell_tree(out, found);
    if ((found->unsettled & UNSETTLED_TRACES) != 0)
        tell_traces(out, found);
    const unsigned parts = UNSETTLED_STRUCTURE | UNSETTLED_ALIGNMENT;
    if ((found->unsettled & (parts | UNSETTLED_ONE_RUN | UNSETTLED_TOO_SHORT)) == 0)
        output_text(out, "\nThe runs do agree on the structure and the alignment.");
}

bf_status verdict_text(const diagnosis *found, const family *sequences, char **text, bf_error *err)
{
    output *out = NULL;
    const bf_status status = output_collect(text, &out, err);
    if (status != BF_OK)
        return status;
    if (found->unsettled != 0)
        tell_unsettled(out, found, sequences);
    else
        output_format(out,
                      "Settled: after %" PRIu64 " sweeps each, %d independent runs agree on the "
                      "structure, the alignment and the tree.",
                      found->sweeps, found->runs);
    return output_close(out, err);
}
