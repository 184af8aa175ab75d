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

static void show_result(const bf_result *result)
{
    const bf_family *family = bf_result_family(result);
    printf("\n%s\n%s\n", bf_result_evidence(result)->text, bf_result_verdict(result));
    for (int s = 0; s < bf_family_count(family); s++)
        printf("%s  %s\n", bf_result_row(result, s), bf_family_name(family, s));
    printf("%s\n%s", bf_result_consensus(result), bf_result_tree(result));
    const bf_helix *helix;
    for (int k = 0; (helix = bf_result_helix(result, k)) != NULL; k++)
        printf("%s: %d pairs, probability %.2f\n", helix->name, helix->pairs, helix->probability);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: fold_family INPUT DIR\n", stderr);
        return 2;
    }
    const bf_listener listener = {show_warning, show_progress, stderr};
    bf_job *job = NULL;
    bf_result *result = NULL;
    bf_error err;
    bf_status status = bf_job_create(&job, &err);
    if (status == BF_OK)
        status = bf_job_set_file(job, argv[1], &err);
    if (status == BF_OK)
        status = bf_job_add_option(job, "output", argv[2], &err);
    if (status == BF_OK)
        status = bf_job_add_option(job, "samples", "100", &err);
    if (status == BF_OK)
        status = bf_job_sample(job, &listener, &result, &err);
    if (status == BF_OK)
        show_result(result);
    else
        fprintf(stderr, "%s\n", err.message);
    bf_result_free(result);
    bf_job_free(job);
    return status != BF_OK;
}
