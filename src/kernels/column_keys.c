#include "kernels/column_keys_body.h"

void column_keys(cpu_level level, const alignment *table, const uint32_t *factors, uint64_t *keys)
{
#if defined(__x86_64__)
    if (level >= CPU_AVX2) {
        column_keys_avx2(table, factors, keys);
        return;
    }
#endif
    (void)level;
    key_columns(table, factors, keys);
}
