/* The loops of column_keys.h, for the compiler to vectorise. */
#include "kernels/column_keys.h"

enum { STRIP = 32 }; /* columns whose sums stay in registers */

static inline __attribute__((always_inline)) void
key_strip(const alignment *table, const uint32_t *factors, int first, int count, uint64_t *keys)
{
    uint32_t low[STRIP] = {0}, high[STRIP] = {0};
    for (int row = 0; row < table->rows; row++, factors += 2) {
        const int16_t *cells = alignment_row(table, row) + first;
        for (int c = 0; c < count; c++) {
            low[c] += (uint32_t)cells[c] * factors[0];
            high[c] += (uint32_t)cells[c] * factors[1];
        }
    }
    for (int c = 0; c < count; c++)
        keys[first + c] = (uint64_t)high[c] << 32 | low[c];
}

static inline void key_columns(const alignment *table, const uint32_t *factors, uint64_t *keys)
{
    const int last = table->columns - STRIP;
    if (last < 0) {
        key_strip(table, factors, 0, table->columns, keys);
        return;
    }
    for (int first = 0; first < table->columns; first += STRIP)
        key_strip(table, factors, first < last ? first : last, STRIP, keys);
}
