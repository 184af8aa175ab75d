/* Independent pieces of work that may fail, on several threads. */
#ifndef BF_CORE_PARALLEL_H
#define BF_CORE_PARALLEL_H
#include "core/watch.h"

/* The threads that may share some work, and who watches it. */
typedef struct {
    int threads;
    const work_watch *watch; /* may be null */
} workers;

typedef bf_status (*parallel_work)(void *context, int index, bf_error *err);

/* Calls `work` for each index below `count`, and gives the failure with the lowest index. Threads
 * beyond `count` take up any OpenMP tasks that the work makes. All work in the caller's locale,
 * which is not the process's during a call into the library. */
bf_status parallel_each(int count, int threads, parallel_work work, void *context, bf_error *err);

#endif
