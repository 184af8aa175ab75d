#include "options/source.h"

#include "formats/probing/profiles.h"
#include "io/warning_log.h"
#include "mcmc/problem.h"

bf_status source_add(const source_options *options, const warning_sink *warnings, input *to,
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

bf_status source_load(const char *path, const source_options *options, int threads,
                      const warning_sink *listener, input *out, bf_error *err)
{
    warning_log log = {.next = listener};
    const warning_sink warnings = warning_log_sink(&log);
    const input_options reading = {
        .id = options->id,
        .ignore_row_structures = options->ignore_row_structures,
        .trust_row_structures = options->trust_row_structures,
        .need_alignment = options->need_alignment,
        .takes_genomes = options->takes_genomes,
        .warnings = &warnings,
    };
    bf_status status = options->rows.count > 0
                           ? input_of_rows(&options->rows, path, &reading, out, err)
                           : input_read(path, &reading, out, err);
    if (status == BF_OK)
        status = source_add(options, &warnings, out, err);
    if (status == BF_OK && (options->curation.adjust_direction || options->curation.drop_outliers))
        status = input_curate(out, options->curation, thread_count(threads), &warnings, err);
    status = warning_log_finish(&log, status, &out->warnings, err);
    if (status != BF_OK)
        input_free(out);
    return status;
}
