/* OpenBLAS maps a buffer in its first call, and one more for each call that overlaps another. If
 * the system refuses, it tries again for ever. So calls take turns, and the first looks for room.
 */
#include "posterior/likelihood/eigen.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/mman.h>

enum { BUFFER_MIB = 129 }; /* OpenBLAS's BUFFER_SIZE on x86-64, and its padding */

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool has_buffer;

size_t eigen_pending_bytes(void)
{
    return has_buffer ? 0 : (size_t)BUFFER_MIB << 20;
}

static bool has_room(size_t bytes)
{
    if (bytes == 0)
        return true;
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* A threaded OpenBLAS would share out even this matrix, and round by its number of threads. Its
 * OpenMP build follows OpenMP's setting. The library's caller gets both settings back. */
static bool decompose_on_this_thread(int n, double *matrix, double *values)
{
    const int team = omp_get_max_threads(), pool = openblas_get_num_threads();
    double work[4 * EIGEN_MAX_ORDER];
    if (pool > 1)
        openblas_set_num_threads(1);
    omp_set_num_threads(1);
    const lapack_int failure = LAPACKE_dsyev_work(
        LAPACK_COL_MAJOR, 'V', 'U', n, matrix, EIGEN_MAX_ORDER, values, work, 4 * EIGEN_MAX_ORDER);
    if (pool > 1)
        openblas_set_num_threads(pool);
    omp_set_num_threads(team);
    return failure == 0;
}

bf_status eigen_decompose(int n, double matrix[][EIGEN_MAX_ORDER], double *values, bf_error *err)
{
    bf_status status = BF_OK;
    pthread_mutex_lock(&turn);
    if (!has_room(eigen_pending_bytes()))
        status = error_set(err, BF_ERR_MEMORY,
                           "out of memory: OpenBLAS needs a buffer of %d MiB; raise the limit of "
                           "'ulimit -v' or 'ulimit -d'",
                           BUFFER_MIB);
    else if (decompose_on_this_thread(n, &matrix[0][0], values))
        has_buffer = true;
    else
        status = error_set(err, BF_ERR_INPUT, "the substitution rates cannot be diagonalised");
    pthread_mutex_unlock(&turn);
    return status;
}
