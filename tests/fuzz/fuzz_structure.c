#include "fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    if (input_read_structure(&read, memory_file_bytes(data, size), NULL, &err) == BF_OK)
        require_storable(&read.family, &read.knowledge);
    input_free(&read);
    return 0;
}
