#include "fuzz/fuzzing.h"

#include "formats/trace_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    trace_row *rows;
    size_t count;
    if (trace_read(memory_file_bytes(data, size), size % 2 == 0, &rows, &count, &err) == BF_OK)
        require(count <= size);
    free(rows);
    return 0;
}
