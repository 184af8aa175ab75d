#include "run/report_input.h"

#include <math.h>

#include "core/numbers.h"
#include "diagnostics/run_frequencies.h"
#include "diagnostics/verdict.h"
#include "posterior/terms/probing_term.h"
#include "report/report.h"

enum { NOTE_SIZE = 80 };

static void add_traces(const conclusion *from, report_sampling *page, pool *memory)
{
    const recorded_samples *seen = &from->recorded;
    report_trace *traces = POOL_NEW(memory, report_trace, seen->run_count);
    report_diagnostic *rows = POOL_NEW(memory, report_diagnostic, TRACE_COLUMNS);
    if (memory->failed)
        return;
    for (int r = 0; r < seen->run_count; r++)
        traces[r] = (report_trace){seen->runs[r].rows, seen->runs[r].count, seen->runs[r].burn_in};
    for (int column = 0; column < TRACE_COLUMNS; column++) {
        const rhat_ess *figure = &from->result->diagnosis.traces[column];
        rows[column] = (report_diagnostic){
            trace_column_names[column], fmin(figure->bulk_ess, figure->tail_ess),
            isfinite(figure->rhat) ? figure->rhat : NAN, trace_has_settled(figure)};
    }
    const trace_row *first_rows = seen->runs[0].rows;
    page->thin = seen->runs[0].count > 1 ? first_rows[1].number : page->thin;
    page->runs = seen->run_count;
    page->traces = traces;
    page->diagnostics = rows;
    page->diagnostic_count = TRACE_COLUMNS;
}

static void add_agreements(const conclusion *from, report_sampling *page, pool *memory)
{
    const diagnosis *found = &from->result->diagnosis;
    const struct {
        const char *name;
        feature_kind kind;
        const char *measure;
        double value, limit;
    } plots[] = {
        {"Base pairs", FEATURE_PAIRS, "a repeat would differ by", found->repeat_pairs,
         MAX_REPEAT_DIFFERENCE},
        {"Aligned residues", FEATURE_MATCHES, "a repeat would differ by", found->repeat_matches,
         MAX_REPEAT_DIFFERENCE},
        {"Splits", FEATURE_SPLITS, "runs differ by", found->agreement.mean_split_spread,
         MAX_SPLIT_SPREAD},
    };
    report_agreement *entries = POOL_NEW(memory, report_agreement, COUNT_OF(plots));
    char *notes = POOL_NEW(memory, char, COUNT_OF(plots) * NOTE_SIZE);
    for (int k = 0; k < COUNT_OF(plots) && !memory->failed; k++) {
        char *note = notes + k * NOTE_SIZE;
        snprintf(note, NOTE_SIZE, "%s %.*f%% (limit %.0f%%)", plots[k].measure,
                 verdict_decimals(100 * plots[k].value, 100 * plots[k].limit, 0),
                 100 * plots[k].value, 100 * plots[k].limit);
        entries[k] = (report_agreement){.name = plots[k].name, .note = note};
        entries[k].probabilities =
            run_frequencies((const tally *const *)from->recorded.tallies, found->runs,
                            plots[k].kind, 0.05, memory, &entries[k].count);
    }
    page->agreements = entries;
    page->agreement_count = summary_is_of_one(&from->result->members) ? 1 : COUNT_OF(plots);
}

static const report_rate *rate_rows(const rate *entries, int count, pool *memory)
{
    report_rate *rows = POOL_NEW(memory, report_rate, count);
    for (int k = 0; k < count && rows != NULL; k++)
        rows[k] = (report_rate){entries[k].name, entries[k].proposed, entries[k].accepted};
    return rows;
}

static const sequence_row *sequence_rows(const job_result *result, pool *memory)
{
    sequence_row *rows = POOL_NEW(memory, sequence_row, result->summary.family->count);
    for (int s = 0; s < result->summary.family->count && rows != NULL; s++)
        rows[s] = sequence_table_row(&result->setup.problem.selection, &result->members, s);
    return rows;
}

bf_status report_of_conclusion(const conclusion *from, const char *draft, bf_error *err)
{
    const job_result *result = from->result;
    const run_plan *plan = &result->setup.plan;
    pool memory = {0};
    report_sampling page = {
        .converged = result->diagnosis.unsettled == 0,
        .structure_settled = (convergence_settled_parts(&result->diagnosis) & UNTIL_STRUCTURE) != 0,
        .verdict = result->verdict,
        .next_command = result->next_command,
        .input = &result->summary,
        .notes = &result->notes,
        .evidence = &result->evidence,
        .tested_pairs = &result->tested_pairs,
        .warnings = result->warnings,
        .id = result->setup.id,
        .member_of = result->setup.problem.selection.members.row_of,
        .known = result->setup.problem.knowledge,
        .draws_each = (plan->results.files.exports & EXPORT_SVG) != 0,
        .rows = sequence_rows(result, &memory),
        .command = from->command,
        .model = result->setup.model.name,
        .fits_probing = model_find_term(&result->setup.model, &probing_term) != NULL,
        .seeds = from->from->seeds,
        .seed_count = from->from->count,
        .chains = plan->chains,
        .thin = (uint64_t)plan->thin,
        .fixed_alignment = (plan->fixed & PART_ALIGNMENT) != 0,
        .fixed_structure = (plan->fixed & PART_STRUCTURE) != 0,
        .fixed_topology = (plan->fixed & PART_TOPOLOGY) != 0,
        .fixed_lengths = (plan->fixed & PART_LENGTHS) != 0,
        .moves = rate_rows(from->rates.moves, from->rates.move_count, &memory),
        .move_count = from->rates.move_count,
        .swaps = rate_rows(from->rates.swaps, from->rates.swap_count, &memory),
        .swap_count = from->rates.swap_count,
    };
    add_traces(from, &page, &memory);
    if (result->diagnosis.runs > 1)
        add_agreements(from, &page, &memory);
    const bf_status status = memory.failed ? error_memory(err) : report_write(draft, &page, err);
    pool_free(&memory);
    return status;
}
