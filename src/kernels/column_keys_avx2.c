#include "kernels/column_keys_body.h"

#if defined(__x86_64__)
void column_keys_avx2(const alignment *table, const uint32_t *factors, uint64_t *keys)
{
    key_columns(table, factors, keys);
}
#endif
