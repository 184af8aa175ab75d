#include "core/parallel.h"

#include <locale.h>

bf_status parallel_each(int count, int threads, parallel_work work, void *context, bf_error *err)
{
    int first_failed = count;
    bf_status status = BF_OK;
    const locale_t callers = uselocale((locale_t)0);
#pragma omp parallel num_threads(threads)
    {
        /* Tasks are done by the barrier that ends the loop, so they have this locale too. */
        const locale_t before = uselocale(callers);
#pragma omp for schedule(dynamic, 1)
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
        uselocale(before);
    }
    return status;
}
