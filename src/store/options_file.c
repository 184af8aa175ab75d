#include "store/options_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "io/json_file.h"
#include "io/text.h"
#include "store/folder.h"
#include "store/migration.h"

enum { EXACT_DIGITS = 17 };

static json_t *pack_results(const result_plan *results)
{
    // clang-format off
    return json_pack("{s:f, s:f, s:f, s:f, s:b, s:b, s:i, s:s, s:[i, i], s:s, s:s}",
        "burn_in", results->burn_in,
        "gap_factor", results->summary.gap_factor,
        "pair_threshold", results->summary.pair_threshold,
        "split_threshold", results->summary.split_threshold,
        "decode_columns", results->summary.decoding == DECODE_COLUMNS,
        "network_by_probability", results->files.network_by_probability,
        "exports", (int)results->files.exports,
        "reference", results->reference,
        "region", results->region.first, results->region.last,
        "labels", results->labels,
        "outgroup", results->outgroup);
    // clang-format on
}

static bool unpack_results(json_t *from, result_plan *results, json_error_t *fault)
{
    int by_columns = 0;
    int by_probability = 0;
    int exports = 0;
    const char *reference = "", *labels = "", *outgroup = "";
    // clang-format off
    const int failed = json_unpack_ex(from, fault, 0,
        "{s:F, s:F, s:F, s:F, s:b, s:b, s:i, s:s, s?[i, i], s?s, s?s}",
        "burn_in", &results->burn_in,
        "gap_factor", &results->summary.gap_factor,
        "pair_threshold", &results->summary.pair_threshold,
        "split_threshold", &results->summary.split_threshold,
        "decode_columns", &by_columns,
        "network_by_probability", &by_probability,
        "exports", &exports,
        "reference", &reference,
        "region", &results->region.first, &results->region.last,
        "labels", &labels,
        "outgroup", &outgroup);
    // clang-format on
    snprintf(results->reference, sizeof results->reference, "%s", reference);
    snprintf(results->labels, sizeof results->labels, "%s", labels);
    snprintf(results->outgroup, sizeof results->outgroup, "%s", outgroup);
    results->summary.decoding = by_columns ? DECODE_COLUMNS : DECODE_ACCURACY;
    results->files.network_by_probability = by_probability;
    results->files.exports = (unsigned)exports;
    return !failed;
}

bf_status options_file_write(const char *directory, const setup *from, bf_error *err)
{
    const run_plan *plan = &from->plan;
    bool built_in = false;
    const bf_status status = setup_has_built_in_model(from, &built_in, err);
    if (status != BF_OK)
        return status;
    // clang-format off
    json_t *document = json_pack(
        "{s:i, s:s, s:s, s:s, s:b, s:I, s:i, s:i, s:i, s:i, s:i, s:i, s:I, s:i, s:o,"
        " s:{s:i, s:I, s:I, s:I}}",
        "format_version", RUN_FORMAT_VERSION,
        "command", from->command,
        "id", from->id != NULL ? from->id : "",
        "warnings", from->warnings != NULL ? from->warnings : "",
        "built_in", built_in,
        "seed", (json_int_t)plan->seed,
        "runs", plan->runs,
        "chains", plan->chains,
        "thin", plan->thin,
        "fixed", (int)plan->fixed,
        "representatives", plan->representatives,
        "samples", plan->samples,
        "max_sweeps", (json_int_t)plan->max_sweeps,
        "until", (int)plan->until,
        "results", pack_results(&plan->results),
        "given",
            "columns", from->problem.given_columns,
            "alignment", (json_int_t)from->given.alignment,
            "structure", (json_int_t)from->given.structure,
            "tree", (json_int_t)from->given.tree);
    // clang-format on
    const path_text path = path_join(directory, OPTIONS_FILE);
    return json_file_write(path.text, document, EXACT_DIGITS, err);
}

static bool unpack(json_t *document, setup *into, json_error_t *fault)
{
    run_plan *plan = &into->plan;
    const char *command = "";
    const char *id = "";
    const char *warnings = "";
    json_int_t seed = 0;
    json_int_t max_sweeps = 0;
    json_int_t sums[3] = {0};
    int fixed = 0;
    int until = 0;
    int built_in = 0;
    json_t *results = NULL;
    // clang-format off
    const int failed = json_unpack_ex(document, fault, 0,
        "{s:s, s:s, s:s, s:b, s:I, s:i, s:i, s:i, s:i, s:i, s:i, s:I, s:i, s:o, s:{s:i, s:I, s:I, s:I}}",
        "command", &command,
        "id", &id,
        "warnings", &warnings,
        "built_in", &built_in,
        "seed", &seed,
        "runs", &plan->runs,
        "chains", &plan->chains,
        "thin", &plan->thin,
        "fixed", &fixed,
        "representatives", &plan->representatives,
        "samples", &plan->samples,
        "max_sweeps", &max_sweeps,
        "until", &until,
        "results", &results,
        "given",
            "columns", &into->problem.given_columns,
            "alignment", &sums[0],
            "structure", &sums[1],
            "tree", &sums[2]);
    // clang-format on
    into->built_in = built_in;
    plan->seed = (uint64_t)seed;
    plan->max_sweeps = (uint64_t)max_sweeps;
    plan->fixed = (unsigned)fixed;
    plan->until = (unsigned)until;
    into->given = (given_sums){(uint32_t)sums[0], (uint32_t)sums[1], (uint32_t)sums[2]};
    into->command = pool_text(&into->memory, command, strlen(command));
    into->warnings = pool_text(&into->memory, warnings, strlen(warnings));
    into->id = *id != '\0' ? pool_text(&into->memory, id, strlen(id)) : NULL;
    return !failed && unpack_results(results, &plan->results, fault);
}

bf_status options_file_parse(const char *text, const char *path, setup *into, bf_error *err)
{
    into->plan = plan_defaults();
    json_error_t fault;
    errno = 0;
    json_t *document = json_loads(text, 0, &fault);
    const bf_status status = migrate_options(document, path, err);
    const bool complete = status == BF_OK && document != NULL && unpack(document, into, &fault);
    json_decref(document);
    if (status != BF_OK)
        return status;
    if (!complete) /* Jansson blames the text for most of its failed allocations */
        return errno == ENOMEM ? error_memory(err)
                               : error_at(err, path, 0, "damaged: %s", fault.text);
    const int columns = into->problem.given_columns;
    if (plan_check(&into->plan, err) != BF_OK || into->plan.chains == 0 || columns < 0 ||
        columns > MAX_COLUMNS)
        return error_at(err, path, 0, "damaged: a figure is out of range");
    return into->memory.failed ? error_memory(err) : BF_OK;
}

bf_status options_file_read(const char *directory, setup *into, bf_error *err)
{
    const path_text path = path_join(directory, OPTIONS_FILE);
    char *text = NULL;
    bf_status status = text_read(path.text, &text, err);
    if (status == BF_OK)
        status = options_file_parse(text, path.text, into, err);
    free(text);
    return status;
}
