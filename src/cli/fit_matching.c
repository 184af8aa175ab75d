/* For `make weights`, and not installed:
 *     fit_matching ALIGNMENT.sto... > weights.tsv */
#include <omp.h>
#include <stdio.h>

#include "train/train_matching.h"

static bf_status fit_rounds(const matching_examples *examples, output *out, pool *memory,
                            bf_error *err)
{
    round_weights *weights = POOL_NEW(memory, round_weights, MATCH_ROUNDS);
    const bf_status status =
        weights == NULL ? error_memory(err) : train_matching(examples, weights, err);
    if (status == BF_OK)
        match_weights_write(out, weights);
    return status;
}

static bf_status fit(char **paths, int count, bf_error *err)
{
    pool memory = {0};
    output *out = output_borrow(stdout, "standard output");
    input *trusted = POOL_NEW(&memory, input, count);
    bf_status status = trusted == NULL ? error_memory(err) : BF_OK;
    for (int k = 0; k < count && status == BF_OK; k++)
        status = input_read(paths[k], &(input_options){.need_alignment = true}, &trusted[k], err);
    const matching_examples examples = {trusted, count, omp_get_max_threads()};
    if (status == BF_OK)
        status = fit_rounds(&examples, out, &memory, err);
    status = output_finish(out, status, err);
    for (int k = 0; k < count && trusted != NULL; k++)
        input_free(&trusted[k]);
    pool_free(&memory);
    return status;
}

int main(int argc, char **argv)
{
    bf_error err = {0};
    const bf_status status = argc > 1 ? fit(argv + 1, argc - 1, &err)
                                      : error_set(&err, BF_ERR_USAGE, "give some Stockholm files");
    if (status != BF_OK)
        fprintf(stderr, "fit_matching: %s\n", err.message);
    return status != BF_OK;
}
