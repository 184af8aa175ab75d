/* Samples a family through libbraidfold and prints the answer; see docs/library.md. */
#include <braidfold.h>
#include <inttypes.h>
#include <stdio.h>

static void show_warning(void *stream, const char *message)
{
    fprintf(stream, "warning: %s\n", message);
}

static bool show_progress(void *stream, uint64_t sweeps, uint64_t max_sweeps)
{
    fprintf(stream, "sweep %" PRIu64 " of at most %" PRIu64 "\r", sweeps, max_sweeps);
    return true; /* false would stop the job */
}

static void show_result(const bf_family *family, const bf_result *result)
{
    printf("\n%s\n", bf_result_verdict(result));
    for (int s = 0; s < bf_family_count(family); s++)
        printf("%s  %s\n", bf_result_row(result, s), bf_family_name(family, s));
    printf("%s\n%s", bf_result_consensus(result), bf_result_tree(result));
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: fold_family INPUT DIR\n", stderr);
        return 2;
    }
    const bf_listener listener = {show_warning, show_progress, stderr};
    bf_options options = bf_default_options();
    options.samples = 100;

    bf_family *family = NULL;
    bf_result *result = NULL;
    bf_error err;
    bf_status status = bf_family_read(argv[1], &listener, &family, &err);
    if (status == BF_OK)
        status = bf_sample(family, argv[2], &options, &listener, &result, &err);
    if (status == BF_OK)
        show_result(family, result);
    else
        fprintf(stderr, "%s\n", err.message);
    bf_result_free(result);
    bf_family_free(family);
    return status != BF_OK;
}
