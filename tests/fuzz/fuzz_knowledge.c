#include "fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    knowledge known;
    if (knowledge_read(memory_file_bytes(data, size), &read.family, &known, &err) == BF_OK)
        require_storable(&read.family, &known);
    knowledge_free(&known);
    input_free(&read);
    return 0;
}
