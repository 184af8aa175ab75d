/* Every function here gives null when memory runs out, and json_pack fails on a null "o". */
#include "run/summary_json.h"

#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "diagnostics/verdict.h"
#include "io/json_file.h"

enum { DIGITS = 6 };

static json_t *real_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

/* Gives the array, or frees both and gives null. */
static json_t *appended(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

typedef struct {
    unsigned bit;
    const char *name;
} bit_name;

static json_t *names_of_bits(unsigned bits, const bit_name *names, int count)
{
    json_t *list = json_array();
    for (int k = 0; k < count; k++)
        if ((bits & names[k].bit) != 0)
            list = appended(list, json_string(names[k].name));
    return list;
}

static json_t *fixed_parts(unsigned fixed)
{
    static const bit_name names[] = {{PART_ALIGNMENT, "alignment"},
                                     {PART_STRUCTURE, "structure"},
                                     {PART_TOPOLOGY, "topology"},
                                     {PART_LENGTHS, "lengths"}};
    return names_of_bits(fixed, names, COUNT_OF(names));
}

static json_t *unsettled(unsigned bits)
{
    static const bit_name names[] = {{UNSETTLED_TOO_SHORT, "too_few_samples"},
                                     {UNSETTLED_ONE_RUN, "one_run"},
                                     {UNSETTLED_STRUCTURE, "structure"},
                                     {UNSETTLED_ALIGNMENT, "alignment"},
                                     {UNSETTLED_TREE, "tree"},
                                     {UNSETTLED_TRACES, "traces"}};
    return names_of_bits(bits, names, COUNT_OF(names));
}

static json_t *settled_parts(const diagnosis *found)
{
    const unsigned settled = convergence_settled_parts(found);
    return json_pack("{s:b, s:b, s:b, s:b}", until_names[0], settled & UNTIL_STRUCTURE,
                     until_names[1], settled & UNTIL_ALIGNMENT, until_names[2],
                     settled & UNTIL_TREE, until_names[3], settled & UNTIL_TRACES);
}

static json_t *seeds(const sources *from)
{
    json_t *list = json_array();
    for (int f = 0; f < from->count; f++)
        list = appended(list, json_integer((json_int_t)from->seeds[f]));
    return list;
}

static json_t *traces(const diagnosis *found)
{
    json_t *list = json_array();
    for (int column = 0; column < TRACE_COLUMNS; column++) {
        const rhat_ess *figure = &found->traces[column];
        const char *note = verdict_undefined(figure);
        // clang-format off
        list = appended(list, json_pack("{s:s, s:o, s:o, s:o, s:b, s:o}",
            "name", trace_column_names[column],
            "rhat", real_or_null(figure->rhat),
            "bulk_ess", real_or_null(figure->bulk_ess),
            "tail_ess", real_or_null(figure->tail_ess),
            "settled", trace_has_settled(figure),
            "undefined_because", note != NULL ? json_string(note) : json_null()));
        // clang-format on
    }
    return list;
}

static json_t *helix(const disputed_helix *worst, const family *sequences)
{
    if (worst->length == 0)
        return json_null();
    // clang-format off
    return json_pack("{s:s, s:i, s:i, s:i, s:f, s:f}",
        "sequence", sequences->sequences[worst->sequence].name,
        "i", worst->i + 1,
        "j", worst->j + 1,
        "length", worst->length,
        "lowest", worst->low,
        "highest", worst->high);
    // clang-format on
}

static json_t *between_runs(const diagnosis *found, const family *sequences)
{
    if (found->runs == 1)
        return json_null();
    const agreement *measured = &found->agreement;
    json_t *worst = json_array();
    for (int k = 0; k < measured->sequence_count; k++)
        worst = appended(worst,
                         json_string(sequences->sequences[measured->sequences[k].sequence].name));
    // clang-format off
    return json_pack("{s:{s:f, s:f, s:f, s:o}, s:{s:f, s:f, s:f, s:o}, s:{s:i, s:f, s:f}}",
        "pairs",
            "repeat", found->repeat_pairs,
            "mean", measured->mean_pairs,
            "max", measured->pairs,
            "most_disputed", helix(&measured->helix, sequences),
        "aligned_residues",
            "repeat", found->repeat_matches,
            "mean", measured->mean_matches,
            "max", measured->matches,
            "most_disputed", worst,
        "splits",
            "count", measured->split_count,
            "mean_sd", measured->mean_split_spread,
            "max_sd", measured->max_split_spread);
    // clang-format on
}

static json_t *rate_list(const rate *entries, int count, const char *setting)
{
    json_t *list = json_array();
    for (const rate *entry = entries; entry < entries + count; entry++) {
        const double share =
            entry->proposed > 0 ? (double)entry->accepted / (double)entry->proposed : NAN;
        // clang-format off
        list = appended(list, json_pack("{s:s, s:I, s:o, s:o}",
            "name", entry->name,
            "proposed", (json_int_t)entry->proposed,
            "rate", real_or_null(share),
            setting, real_or_null(entry->setting_sum > 0 ? entry->setting_sum / entry->runs : NAN)));
        // clang-format on
    }
    return list;
}

static json_t *lines_of(const char *text)
{
    json_t *list = json_array();
    for (const char *end; text != NULL && (end = strchr(text, '\n')) != NULL; text = end + 1)
        list = appended(list, json_stringn(text, (size_t)(end - text)));
    return list;
}

static json_t *test_result(const evidence *found)
{
    // clang-format off
    return json_pack("{s:s, s:f, s:i, s:i, s:f, s:s}",
        "verdict", evidence_names[found->verdict],
        "p_value", found->p_value,
        "shuffles", found->shuffles,
        "sequences", found->sequences,
        "variation", found->variation,
        "text", found->text);
    // clang-format on
}

bf_status summary_json_write(const conclusion *from, const char *draft, bf_error *err)
{
    const job_result *result = from->result;
    const diagnosis *found = &result->diagnosis;
    const setup *job = &result->setup;
    const char *next = result->next_command;
    // clang-format off
    json_t *document = json_pack(
        "{s:i, s:s, s:s, s:o, s:o, s:I, s:o, s:s, s:o, s:i, s:i, s:I, s:I, s:f, s:i, s:b, s:b,"
        " s:o, s:b, s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:{s:f, s:f, s:f, s:f}, s:o, s:o, s:I}",
        "format_version", SUMMARY_FORMAT_VERSION,
        "version", BF_VERSION,
        "command", from->command,
        "evidence", test_result(&result->evidence),
        "warnings", lines_of(result->warnings),
        "seed", (json_int_t)job->plan.seed,
        "seeds", seeds(from->from),
        "model", job->model.name,
        "fixed", fixed_parts(job->plan.fixed),
        "runs", found->runs,
        "chains", job->plan.chains,
        "sweeps", (json_int_t)found->sweeps,
        "samples", (json_int_t)found->samples,
        "burn_in", job->plan.results.burn_in,
        "samples_summarised", result->summary.samples,
        "interrupted", result->cut_short,
        "out_of_time", result->out_of_time,
        "settled", settled_parts(found),
        "converged", found->unsettled == 0,
        "verdict", result->verdict,
        "doubts", unsettled(found->unsettled),
        "next_command", next != NULL ? json_string(next) : json_null(),
        "min_ess", real_or_null(found->min_ess),
        "max_rhat", real_or_null(found->max_rhat),
        "traces", traces(found),
        "disagreement", between_runs(found, &job->problem.selection.core.part),
        "limits",
            "rhat", MAX_RHAT,
            "ess", MIN_ESS,
            "repeat", MAX_REPEAT_DIFFERENCE,
            "mean_sd", MAX_SPLIT_SPREAD,
        "acceptance", rate_list(from->rates.moves, from->rates.move_count, "step"),
        "swaps", rate_list(from->rates.swaps, from->rates.swap_count, "beta"),
        "round_trips", (json_int_t)from->rates.round_trips);
    // clang-format on
    const path_text path = path_join(draft, SUMMARY_FILE);
    return json_file_write(path.text, document, DIGITS, err);
}
