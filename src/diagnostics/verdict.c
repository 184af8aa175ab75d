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

/* Runs that differ by less than this on a helix do not dispute it. */
static const double LEAST_DISPUTE = 0.2;

int verdict_decimals(double value, double limit, int fewest)
{
    int decimals = fewest;
    while (decimals < fewest + 4 && value > limit &&
           rint(value * pow(10, decimals)) <= rint(limit * pow(10, decimals)))
        decimals++;
    return decimals;
}

static void tell_repeat(output *out, const char *part, double difference, const char *things)
{
    const double percent = 100 * difference, limit = 100 * MAX_REPEAT_DIFFERENCE;
    output_format(out, "\n%s: a repeat would change about %.*f%% of the %s (the limit is %.0f%%).",
                  part, verdict_decimals(percent, limit, 0), percent, things, limit);
}

static void tell_structure(output *out, const diagnosis *found, const family *sequences)
{
    tell_repeat(out, "Structure", found->repeat_pairs, "pair probabilities");
    const disputed_helix *helix = &found->agreement.helix;
    if (helix->length == 0 || helix->high - helix->low < LEAST_DISPUTE)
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
    tell_repeat(out, "Alignment", found->repeat_matches, "aligned residues");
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
                  "\nTree: the support of a branch varies between runs by %.*f on average (the "
                  "limit is %.2f), and by up to %.2f.",
                  verdict_decimals(found->agreement.mean_split_spread, MAX_SPLIT_SPREAD, 3),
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
        output_format(out, " R-hat reaches %.*f (the limit is %.2f).",
                      verdict_decimals(found->max_rhat, MAX_RHAT, 3), found->max_rhat, MAX_RHAT);
}

/* As in "the structure, the alignment and the tree". */
static void list_parts(output *out, unsigned parts)
{
    for (int k = 0; k < UNTIL_PARTS; k++) {
        const unsigned later = parts >> (k + 1);
        if ((parts & 1U << k) != 0)
            output_format(out, "the %s%s", until_names[k],
                          later == 0                   ? ""
                          : (later & (later - 1)) == 0 ? " and "
                                                       : ", ");
    }
}

/* The structure is what users come for, so it decides whether the whole is a draft. */
static void tell_headline(output *out, const diagnosis *found, const family *sequences)
{
    const unsigned settled = convergence_settled_parts(found);
    if ((settled & UNTIL_STRUCTURE) == 0) {
        output_format(out,
                      "Not settled after %" PRIu64 " sweeps of %s. Treat the result as a draft.",
                      found->sweeps, found->runs > 1 ? "each run" : "one run");
        return;
    }
    output_format(out,
                  "Settled in part: after %" PRIu64 " sweeps each, %d independent runs agree on ",
                  found->sweeps, found->runs);
    list_parts(out, sequences->count > 1 ? settled : UNTIL_STRUCTURE);
    output_text(out, ". Treat only ");
    list_parts(out, UNTIL_ALL & ~settled);
    output_text(out, " as a draft.");
}

static void tell_unsettled(output *out, const diagnosis *found, const family *sequences)
{
    tell_headline(out, found, sequences);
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
}

static void tell_outlook(output *out, const diagnosis *found, verdict_outlook outlook)
{
    if (outlook.needed > 0)
        output_format(out, "\nAt this rate each run needs about %" PRIu64 " sweeps.",
                      outlook.needed);
    if (outlook.needed > 0 && outlook.budget_missed > found->sweeps)
        output_format(
            out, " That is far beyond the usual budget of %" PRIu64 ", so the job ended early.",
            outlook.budget_missed);
}

bf_status verdict_text(const diagnosis *found, const family *sequences, verdict_outlook outlook,
                       char **text, bf_error *err)
{
    output *out = output_collect(text);
    if (outlook.still_running)
        output_text(out, "The job is still running. This is the answer so far.\n");
    if (found->unsettled != 0)
        tell_unsettled(out, found, sequences);
    else
        output_format(out,
                      "Settled: after %" PRIu64 " sweeps each, %d independent runs agree on the "
                      "structure%s.",
                      found->sweeps, found->runs,
                      sequences->count > 1 ? ", the alignment and the tree" : "");
    tell_outlook(out, found, outlook);
    return output_close(out, err);
}
