/* A 64-bit fingerprint of each column of a table of 16-bit cells. */
#ifndef BF_KERNELS_COLUMN_KEYS_H
#define BF_KERNELS_COLUMN_KEYS_H
#include <stdint.h>

#include "core/alignment.h"
#include "kernels/cpu.h"

/* Each half of a key sums the column's cells times their rows' factors, modulo 2^32. With random
 * factors, two for each row, different columns all but never share a key. */
void column_keys(cpu_level level, const alignment *table, const uint32_t *factors, uint64_t *keys);

void column_keys_avx2(const alignment *table, const uint32_t *factors, uint64_t *keys);

#endif
