/* A threaded OpenBLAS starts a thread for each processor as it loads, before main(). Each spins for
 * a while and maps 128 MiB, and under a ulimit the program would never end. Only the environment
 * that a process starts with prevents that, so the program starts itself again with another. */
#include <cblas.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

#define VARIABLE "OPENBLAS_NUM_THREADS="

static void restart_without_pool(int argc, char **argv, char **environment)
{
    static char one_thread[] = VARIABLE "1";
    (void)argc;
    if (openblas_get_parallel() != OPENBLAS_THREAD)
        return;
    size_t count = 0, kept = 0;
    for (; environment[count] != NULL; count++)
        if (strcmp(environment[count], one_thread) == 0)
            return;
    char **changed = calloc(count + 2, sizeof *changed);
    if (changed == NULL)
        return;
    for (size_t k = 0; k < count; k++)
        if (strncmp(environment[k], VARIABLE, strlen(VARIABLE)) != 0)
            changed[kept++] = environment[k];
    changed[kept] = one_thread;
    /* If this fails, the program goes on beside the pool. */
    execve((const char *)getauxval(AT_EXECFN), argv, changed); // NOLINT(performance-no-int-to-ptr)
    free(changed);
}

/* The loader calls what is in this section before it initialises any library. */
__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(int, char **,
                                                            char **) = restart_without_pool;
