/* For `make matching-weights`, and not installed: fit_matching ALIGNMENT.sto... > matching.tsv */
#include <stdio.h>

#include "train/train_matching.h"

static bf_status fit(char **paths, int count, input *trusted, round_weights *weights, bf_error *err)
{
    const input_options options = {.need_alignment = true};
    bf_status status = BF_OK;
    for (int k = 0; k < count && status == BF_OK; k++)
        status = input_read(paths[k], &options, &trusted[k], err);
    if (status == BF_OK)
        status = train_matching(trusted, count, weights, err);
    for (int k = 0; k < count; k++)
        input_free(&trusted[k]);
    output *out = NULL;
    if (status == BF_OK)
        status = output_borrow(stdout, "the standard output", &out, err);
    if (status != BF_OK)
        return status;
    match_weights_write(out, weights);
    return output_close(out, err);
}

int main(int argc, char **argv)
{
    pool memory = {0};
    bf_error err = {0};
    input *trusted = POOL_NEW(&memory, input, argc);
    round_weights *weights = POOL_NEW(&memory, round_weights, MATCH_ROUNDS);
    const bf_status status = argc < 2 ? error_set(&err, BF_ERR_USAGE, "name some Stockholm files")
                             : memory.failed ? error_memory(&err)
                                             : fit(argv + 1, argc - 1, trusted, weights, &err);
    pool_free(&memory);
    if (status != BF_OK)
        fprintf(stderr, "fit_matching: %s\n", err.message);
    return status != BF_OK;
}
