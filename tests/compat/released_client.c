/* Calls every function of the first release, through that release's header, which lies beside this
 * file and never changes. tests/e2e/test_released_library.py checks what it prints. */
#include <stdio.h>

#include "braidfold.h"

static void print_warning(void *stream, const char *message)
{
    fprintf(stream, "%s\n", message);
}

static bool print_progress(void *stream, uint64_t sweeps, uint64_t max_sweeps)
{
    if (sweeps == max_sweeps)
        fprintf(stream, "ended at sweep %d\n", (int)sweeps);
    return true;
}

static void print_result(const bf_family *family, const bf_result *result)
{
    printf("%s\n%d\n%s\n", bf_version(), bf_result_converged(result), bf_result_consensus(result));
    printf("%.6g\n", bf_result_pair_probability(result, 0, 13, 2));
    for (int s = 0; s < bf_family_count(family); s++)
        printf("%s %s %s %s\n", bf_family_name(family, s), bf_family_sequence(family, s),
               bf_result_structure(result, s), bf_result_row(result, s));
    printf("%s%s", bf_result_tree(result), bf_result_verdict(result));
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    bf_options options = bf_default_options();
    options.seed = 9;
    options.runs = 2;
    options.samples = 4;
    options.threads = 1;
    options.gap_factor = 0.5;
    options.force = true;

    const bf_listener listener = {print_warning, print_progress, stderr};
    bf_family *family = NULL;
    bf_result *result = NULL;
    bf_error err;
    bf_status status = bf_family_read(argv[1], &listener, &family, &err);
    if (status == BF_OK)
        status = bf_sample(family, argv[2], &options, &listener, &result, &err);
    if (status == BF_OK)
        print_result(family, result);
    else
        fprintf(stderr, "%d %s\n", err.status, err.message);
    bf_result_free(result);
    bf_family_free(family);
    return (int)status;
}
