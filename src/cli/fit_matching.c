/* For `make weights`, and not installed: fit_matching local|global ALIGNMENT.sto... > weights.tsv
 */
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "train/train_matching.h"

static bf_status print_weights(bool is_local, const round_weights *weights, bf_error *err)
{
    output *out = NULL;
    const bf_status status = output_borrow(stdout, "standard output", &out, err);
    if (status != BF_OK)
        return status;
    match_weights_write(out, is_local, weights);
    return output_close(out, err);
}

static bf_status fit(bool is_local, char **paths, int count, bf_error *err)
{
    pool memory = {0};
    input *trusted = POOL_NEW(&memory, input, count);
    round_weights *weights = POOL_NEW(&memory, round_weights, MATCH_ROUNDS);
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    for (int k = 0; k < count && status == BF_OK; k++)
        status = input_read(paths[k], &(input_options){.need_alignment = true}, &trusted[k], err);
    const matching_examples examples = {trusted, count, is_local, omp_get_max_threads()};
    if (status == BF_OK)
        status = train_matching(&examples, weights, err);
    if (status == BF_OK)
        status = print_weights(is_local, weights, err);
    for (int k = 0; k < count && trusted != NULL; k++)
        input_free(&trusted[k]);
    pool_free(&memory);
    return status;
}

int main(int argc, char **argv)
{
    bf_error err = {0};
    const bool is_local = argc > 2 && strcmp(argv[1], "local") == 0;
    const bool is_global = argc > 2 && strcmp(argv[1], "global") == 0;
    const bf_status status =
        is_local || is_global
            ? fit(is_local, argv + 2, argc - 2, &err)
            : error_set(&err, BF_ERR_USAGE, "give local or global, and some Stockholm files");
    if (status != BF_OK)
        fprintf(stderr, "fit_matching: %s\n", err.message);
    return status != BF_OK;
}
