#include "fuzz/fuzzing.h"

#include "formats/pair_matrix.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    pair_matrix matrix;
    if (pair_matrix_read(memory_file_bytes(data, size), &matrix, &err) != BF_OK)
        return 0;
    for (int k = 0; k < matrix.count; k++) {
        const pair_entry entry = matrix.entries[k];
        require(entry.i >= 0 && entry.i < entry.j && entry.j < matrix.length);
        require(entry.probability > 0 && entry.probability <= 1);
    }
    pair_matrix_free(&matrix);
    return 0;
}
