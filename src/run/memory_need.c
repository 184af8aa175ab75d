#include "run/memory_need.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "core/numbers.h"
#include "fold/mccaskill.h"
#include "formats/paths.h"

#define MIB (1024.0 * 1024.0)

/* The number after `label` at the start of a line; infinite if there is none. */
static double system_figure(const char *path, const char *label)
{
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return INFINITY;
    double figure = INFINITY;
    char line[256];
    while (figure == INFINITY && fgets(line, sizeof line, file) != NULL) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        char *end = NULL;
        const double number = (double)strtoull(line + strlen(label), &end, 10);
        figure = end > line + strlen(label) ? number : INFINITY;
    }
    fclose(file);
    return figure;
}

/* The tightest limit on this process's control group and those above it, as under Slurm. */
static double group_limit(void)
{
    static const char root[] = "/sys/fs/cgroup";
    char line[PATH_MAX] = "";
    bool found = false;
    FILE *file = fopen("/proc/self/cgroup", "re");
    while (file != NULL && !found && fgets(line, sizeof line, file) != NULL)
        found = strncmp(line, "0::/", 4) == 0;
    if (file != NULL)
        fclose(file);
    line[strcspn(line, "\n")] = '\0';
    double limit = INFINITY;
    for (char *end = line + strlen(line); found && end != NULL; end = strrchr(line, '/')) {
        *end = '\0';
        const path_text path = path_join(root, "%s/memory.max", line + 3);
        limit = fmin(limit, system_figure(path.text, ""));
    }
    return limit;
}

static double free_bytes(void)
{
    double room = fmin(1024 * system_figure("/proc/meminfo", "MemAvailable:"), group_limit());
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY) {
        const double used = 1024 * system_figure("/proc/self/status", "VmSize:");
        room = fmin(room, (double)cap.rlim_cur - (isfinite(used) ? used : 0));
    }
    return fmax(room, 0);
}

/* Counts the largest tables, and allows for the rest by the residue. It errs on the high side,
 * since an alignment seldom uses all the columns that a chain has room for. */
static double needed_bytes(const problem *task, int runs, int chains, int threads)
{
    const family *sequences = task->family;
    const int longest = sequences->longest;
    const double residues = sequences->residues;
    const double folding =
        64.0 * min_int(threads, sequences->count) * longest * mccaskill_default_span(longest);
    double pair_codes = 0;
    for (int s = 0; s < sequences->count && model_needs_guide(task->model); s++)
        pair_codes += 2.0 * sequences->sequences[s].length * sequences->sequences[s].length;
    const double guide_and_summary = 3000 * residues;
    const double cells =
        (double)sequences->count * target_max_columns(sequences, task->given_columns);
    const double each_chain = 4 * MIB + 150 * cells;
    const double each_run = (chains + 1) * each_chain + 1000 * residues; /* reporter and tally */
    return 12 * MIB + guide_and_summary + fmax(folding, pair_codes + runs * each_run);
}

bf_status memory_check(const problem *task, int runs, int chains, int threads, bf_error *err)
{
    const double needed = needed_bytes(task, runs, chains, thread_count(threads));
    const double room = free_bytes();
    if (needed <= room)
        return BF_OK;
    return error_set(err, BF_ERR_MEMORY,
                     "%d sequences of up to %d nt need about %.0f MiB of memory, but %.0f MiB are "
                     "free; use fewer --runs, --chains or --threads, or fewer or shorter sequences",
                     task->family->count, task->family->longest, needed / MIB, room / MIB);
}
