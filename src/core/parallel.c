#include "core/parallel.h"

bf_status parallel_each(int count, int threads, parallel_work work, void *context, bf_error *err)
{
    int first_failed = count;
    bf_status status = BF_OK;
#pragma omp parallel for schedule(dynamic, 1) num_threads(threads)
    for (int index = 0; index < count; index++) {
        bf_error own;
        const bf_status outcome = work(context, index, &own);
        if (outcome != BF_OK) {
#pragma omp critical(parallel_failure)
            if (index < first_failed) {
                first_failed = index;
                status = outcome;
                *err = own;
            }
        }
    }
    return status;
}
