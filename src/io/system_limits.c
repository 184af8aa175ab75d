#include "io/system_limits.h"

#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "io/paths.h"

/* The number after `label` at the start of a line; infinite if there is none. */
static double system_value(const char *path, const char *label)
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
        const double number = (double)strtoll(line + strlen(label), &end, 10);
        figure = end > line + strlen(label) ? number : INFINITY;
    }
    fclose(file);
    return figure;
}

/* One resource's limit in the folder of one group. `unified` means version 2. */
typedef double (*limit_reader)(const char *folder, bool unified);

static double memory_limit(const char *folder, bool unified)
{
    return system_value(path_join(folder, unified ? "memory.max" : "memory.limit_in_bytes").text,
                        "");
}

/* A quota of CPU time in each period. It is "max" or -1 if there is none. */
static double processor_limit(const char *folder, bool unified)
{
    const path_text path = path_join(folder, unified ? "cpu.max" : "cpu.cfs_quota_us");
    const double quota = system_value(path.text, "");
    if (!isfinite(quota) || quota <= 0)
        return INFINITY;
    char label[32];
    snprintf(label, sizeof label, "%.0f ", quota);
    const double period = unified ? system_value(path.text, label)
                                  : system_value(path_join(folder, "cpu.cfs_period_us").text, "");
    return isfinite(period) && period > 0 ? quota / period : INFINITY;
}

/* The tightest limit on a group and those above it. Its name is cut up. */
static double inherited_limit(const char *groups, const char *controllers, char *name,
                              limit_reader read)
{
    double limit = INFINITY;
    for (char *end = name + strlen(name); end != NULL; end = strrchr(name, '/')) {
        *end = '\0';
        const path_text folder = path_join(groups, "%s%s", controllers, name);
        limit = fmin(limit, read(folder.text, *controllers == '\0'));
    }
    return limit;
}

/* A line is "number:controllers:name"; version 2 names no controllers. A folder of another
 * controller lacks the files that `read` looks for. */
static double group_limit(control_group own, limit_reader read)
{
    FILE *file = fopen(own.membership, "re");
    if (file == NULL)
        return INFINITY;
    double limit = INFINITY;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file) != NULL;) {
        char *name = line;
        name[strcspn(name, "\n")] = '\0';
        strsep(&name, ":");
        const char *controllers = strsep(&name, ":");
        if (name != NULL)
            limit = fmin(limit, inherited_limit(own.groups, controllers, name, read));
    }
    fclose(file);
    return limit;
}

double group_memory(control_group own)
{
    return group_limit(own, memory_limit);
}

double group_processors(control_group own)
{
    return group_limit(own, processor_limit);
}

static double stack_bytes(void)
{
    size_t size = 0;
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults) == 0) {
        pthread_attr_getstacksize(&defaults, &size);
        pthread_attr_destroy(&defaults);
    }
    return (double)size;
}

/* What a ulimit leaves. It counts the whole stack of each thread, touched or not. */
static double room_under_cap(int resource, const char *label, int threads)
{
    struct rlimit cap;
    if (getrlimit(resource, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    const double used = 1024 * system_value("/proc/self/status", label);
    const double running = system_value("/proc/self/status", "Threads:");
    return (double)cap.rlim_cur - (isfinite(used) ? used : 0) -
           fmax(threads - (isfinite(running) ? running : 1), 0) * stack_bytes();
}

double memory_room(void)
{
    return fmin(1024 * system_value("/proc/meminfo", "MemAvailable:"), group_memory(OWN_GROUP));
}

double address_room(int threads)
{
    return fmax(fmin(room_under_cap(RLIMIT_AS, "VmSize:", threads),
                     room_under_cap(RLIMIT_DATA, "VmData:", threads)),
                0);
}
