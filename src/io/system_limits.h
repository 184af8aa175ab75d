/* The memory and the processors that Linux leaves to this process. Infinite where it sets no limit,
 * or does not tell. */
#ifndef BF_IO_SYSTEM_LIMITS_H
#define BF_IO_SYSTEM_LIMITS_H

/* Bytes that may be touched: what is free, within the control group's limit. */
double memory_room(void);

/* Bytes that may be allocated under `ulimit -v` and -d, by a job with so many threads. */
double address_room(int threads);

/* A process's control groups: the file that names them, and the folder that holds them. */
typedef struct {
    const char *membership;
    const char *groups;
} control_group;

#define OWN_GROUP ((control_group){"/proc/self/cgroup", "/sys/fs/cgroup"})

/* The tightest limits of the group and those above it, in either version of control groups. */
double group_memory(control_group own);
double group_processors(control_group own);

#endif
