#include "cli/source.h"

#include <stdio.h>

#include "cli/console.h"
#include "formats/probing/profiles.h"
#include "io/name_list.h"
#include "io/warning_log.h"
#include "run/memory_need.h"

static bf_status add_files(const source_options *options, const warning_sink *warnings, input *to,
                           bf_error *err)
{
    bf_status status = BF_OK;
    if (options->tree != NULL)
        status = input_read_tree(to, options->tree, warnings, err);
    for (int k = 0; k < options->structures.count && status == BF_OK; k++)
        status = input_read_structure(to, options->structures.words[k], warnings, err);
    for (probe_kind probe = 0; probe < PROBES && status == BF_OK; probe++)
        status =
            profiles_read(probe, options->profiles[probe].words, options->profiles[probe].count,
                          &to->family, warnings, &to->knowledge, err);
    return status;
}

bf_status source_add(const source_options *options, input *to, bf_error *err)
{
    return add_files(options, &console_warnings, to, err);
}

static bf_status curate(curation_options options, int threads, const warning_sink *warnings,
                        input *source, bf_error *err)
{
    const bf_status status = memory_check_precompute(&source->family, threads, err);
    return status == BF_OK ? input_curate(source, options, thread_count(threads), warnings, err)
                           : status;
}

bf_status source_load(const char *path, const source_options *options, int threads, input *out,
                      bf_error *err)
{
    warning_log log = {.next = &console_warnings};
    const warning_sink warnings = warning_log_sink(&log);
    const input_options reading = {
        .id = options->id,
        .ignore_row_structures = options->ignore_row_structures,
        .trust_row_structures = options->trust_row_structures,
        .need_alignment = options->need_alignment,
        .warnings = &warnings,
    };
    bf_status status = input_read(path, &reading, out, err);
    if (status == BF_OK)
        status = add_files(options, &warnings, out, err);
    if (status == BF_OK && (options->curation.adjust_direction || options->curation.drop_outliers))
        status = curate(options->curation, threads, &warnings, out, err);
    status = warning_log_finish(&log, status, &out->warnings, err);
    if (status != BF_OK)
        input_free(out);
    return status;
}

void source_announce(const input *source, unsigned fixed)
{
    name_list known = {0};
    for (int s = 0; s < source->family.count; s++)
        if (source->knowledge.sequences[s].structure != NULL)
            name_list_add(&known, source->family.sequences[s].name);
    if (known.count > 0)
        fprintf(stderr, "Structures are taken as known, not predicted, for %s.\n",
                name_list_finish(&known));
    if (source->has_predictions)
        fputs("The input's structures are braidfold's predictions, so they are not taken as known; "
              "--trust-row-structures does that.\n",
              stderr);
    if ((source->gapped || (source->given & PART_STRUCTURE) != 0) &&
        (source->given & PART_ALIGNMENT) != 0 && (fixed & PART_ALIGNMENT) == 0)
        fputs("The given alignment will be changed; --fix alignment, of sample or anneal, keeps "
              "it.\n",
              stderr);
}
