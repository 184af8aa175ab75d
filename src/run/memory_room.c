#include "run/memory_room.h"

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
        const double number = (double)strtoull(line + strlen(label), &end, 10);
        figure = end > line + strlen(label) ? number : INFINITY;
    }
    fclose(file);
    return figure;
}

/* The tightest limit on a group and those above it. Its name is cut up. */
static double inherited_limit(const char *groups, const char *controller, char *name)
{
    double limit = INFINITY;
    const bool unified = *controller == '\0';
    for (char *end = name + strlen(name); end != NULL; end = strrchr(name, '/')) {
        *end = '\0';
        const path_text path = path_join(groups, "%s%s/memory.%s", controller, name,
                                         unified ? "max" : "limit_in_bytes");
        limit = fmin(limit, system_value(path.text, ""));
    }
    return limit;
}

/* A line is "number:controllers:name"; version 2 names no controllers. */
double memory_group_limit(const char *membership, const char *groups)
{
    FILE *file = fopen(membership, "re");
    if (file == NULL)
        return INFINITY;
    double limit = INFINITY;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file) != NULL;) {
        char *name = line;
        name[strcspn(name, "\n")] = '\0';
        strsep(&name, ":");
        const char *controllers = strsep(&name, ":");
        if (name != NULL && (*controllers == '\0' || strcmp(controllers, "memory") == 0))
            limit = fmin(limit, inherited_limit(groups, controllers, name));
    }
    fclose(file);
    return limit;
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
    return fmin(1024 * system_value("/proc/meminfo", "MemAvailable:"),
                memory_group_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
}

double address_room(int threads)
{
    return fmax(fmin(room_under_cap(RLIMIT_AS, "VmSize:", threads),
                     room_under_cap(RLIMIT_DATA, "VmData:", threads)),
                0);
}
