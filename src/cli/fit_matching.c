/* For `make weights`, and not installed:
 *     fit_matching global|local|relatedness ALIGNMENT.sto... > weights.tsv */
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "train/train_relatedness.h"

static bf_status fit_rounds(const matching_examples *examples, output *out, pool *memory,
                            bf_error *err)
{
    round_weights *weights = POOL_NEW(memory, round_weights, MATCH_ROUNDS);
    const bf_status status =
        weights == NULL ? error_memory(err) : train_matching(examples, weights, err);
    if (status == BF_OK)
        match_weights_write(out, examples->is_local, weights);
    return status;
}

static bf_status fit(const char *kind, char **paths, int count, bf_error *err)
{
    pool memory = {0};
    output *out = output_borrow(stdout, "standard output");
    input *trusted = POOL_NEW(&memory, input, count);
    bf_status status = trusted == NULL ? error_memory(err) : BF_OK;
    for (int k = 0; k < count && status == BF_OK; k++)
        status = input_read(paths[k], &(input_options){.need_alignment = true}, &trusted[k], err);
    const matching_examples examples = {trusted, count, strcmp(kind, "global") != 0,
                                        omp_get_max_threads()};
    if (status == BF_OK)
        status = strcmp(kind, "relatedness") == 0 ? train_relatedness(&examples, out, err)
                                                  : fit_rounds(&examples, out, &memory, err);
    status = output_finish(out, status, err);
    for (int k = 0; k < count && trusted != NULL; k++)
        input_free(&trusted[k]);
    pool_free(&memory);
    return status;
}

int main(int argc, char **argv)
{
    bf_error err = {0};
    const bool understood =
        argc > 2 && (strcmp(argv[1], "global") == 0 || strcmp(argv[1], "local") == 0 ||
                     strcmp(argv[1], "relatedness") == 0);
    const bf_status status =
        understood ? fit(argv[1], argv + 2, argc - 2, &err)
                   : error_set(&err, BF_ERR_USAGE,
                               "give global, local or relatedness, and some Stockholm files");
    if (status != BF_OK)
        fprintf(stderr, "fit_matching: %s\n", err.message);
    return status != BF_OK;
}
