#include "align/pairwise/distances.h"

#include <math.h>

#include "core/alphabet.h"
#include "core/numbers.h"

static const double max_distance = 2;

double distance_of_identity(double identity)
{
    const double unchanged = (4 * identity - 1) / 3;
    return unchanged > 0 ? max_real(0, min_real(-0.75 * log(unchanged), max_distance))
                         : max_distance;
}

double *alignment_distances(const alignment *columns, const family *sequences, pool *memory)
{
    const int count = columns->rows, width = columns->columns;
    double *distances = POOL_NEW(memory, double, count *count);
    uint8_t *bases = POOL_NEW(memory, uint8_t, (size_t)count * (size_t)width);
    if (memory->failed)
        return NULL;
    for (int a = 0; a < count; a++) {
        const int16_t *row = alignment_row(columns, a);
        uint8_t *own = bases + (size_t)a * (size_t)width;
        for (int c = 0; c < width; c++)
            own[c] = row[c] == GAP ? BASES : mask_base(sequences->sequences[a].masks[row[c]]);
        for (int b = 0; b < a; b++) {
            const uint8_t *other = bases + (size_t)b * (size_t)width;
            int shared = 0, equal = 0;
            for (int c = 0; c < width; c++) {
                shared += (own[c] | other[c]) < BASES;
                equal += (own[c] < BASES) & (own[c] == other[c]);
            }
            distances[a * count + b] = distances[b * count + a] =
                distance_of_identity(shared > 0 ? (double)equal / shared : 0);
        }
    }
    return distances;
}
