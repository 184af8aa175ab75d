#include "scan/kalign.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/alphabet.h"
#include "io/output.h"

enum { STANDARD_STREAMS = 3 };

/* Kalign takes a sequence with many ambiguity codes for protein, so they all become N. */
static bf_status write_excerpts(const family *whole, const excerpt *parts, int count,
                                const char *path, bf_error *err)
{
    output *out = output_create(path);
    for (int k = 0; k < count; k++) {
        output_format(out, ">%d\n", k);
        for (int i = parts[k].from; i < parts[k].to; i++)
            output_char(out, "ACGUN"[mask_base(whole->sequences[parts[k].sequence].masks[i])]);
        output_char(out, '\n');
    }
    return output_close(out, err);
}

/* Returns 0, or why the program did not start. It would read an open standard input too. */
static int start(char *const *words, pid_t *child)
{
    posix_spawn_file_actions_t streams;
    int failure = posix_spawn_file_actions_init(&streams);
    if (failure != 0)
        return failure;
    for (int stream = 0; stream < STANDARD_STREAMS && failure == 0; stream++)
        failure = posix_spawn_file_actions_addopen(&streams, stream, "/dev/null", O_RDWR, 0);
    if (failure == 0)
        failure = posix_spawnp(child, words[0], &streams, NULL, words, environ);
    posix_spawn_file_actions_destroy(&streams);
    return failure;
}

static bf_status call(scoring way, const char *from, const char *to, bf_error *err)
{
    /* The type, and the costs of opening a gap, of extending it, and of one at an end. */
    static const char *const scores[SCORINGS][4] = {{"dna", "8", "2", "2"},
                                                    {"rna", "217", "39", "39"}};
    const char *const *own = scores[way];
    const char *words[] = {"kalign", "--type", own[0], "--gpo",      own[1], "--gpe",
                           own[2],   "--tgpe", own[3], "--nthreads", "1",    "--format",
                           "fasta",  "-i",     from,   "-o",         to,     NULL};
    pid_t child;
    int outcome = 0;
    const int failure = start((char *const *)words, &child);
    if (failure != 0)
        return error_set(err, BF_ERR_IO,
                         "cannot run kalign (%s), which aligns the sequences of a scan; install "
                         "it, as with 'apt install kalign', or give an alignment as INPUT",
                         strerror(failure));
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (outcome != 0)
        return error_set(err, BF_ERR_IO,
                         "kalign failed or was stopped; a scan needs version 3.3.5 or later, or "
                         "an alignment as INPUT");
    return BF_OK;
}

bf_status kalign_run(const family *whole, const excerpt *parts, int count, scoring way,
                     const char *stem, input *out, bf_error *err)
{
    *out = (input){0};
    char from[PATH_MAX], to[PATH_MAX];
    snprintf(from, sizeof from, "%s.fa", stem);
    snprintf(to, sizeof to, "%s.afa", stem);
    const input_options reading = {.need_alignment = true, .takes_genomes = true};
    bf_status status = write_excerpts(whole, parts, count, from, err);
    if (status == BF_OK)
        status = call(way, from, to, err);
    return status == BF_OK ? input_read(to, &reading, out, err) : status;
}
