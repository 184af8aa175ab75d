#include "fuzz/fuzzing.h"

#include "formats/input/shape.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    const shape_target target = {0, SHAPE_DEFAULT_SLOPE, SHAPE_DEFAULT_INTERCEPT};
    if (shape_read(memory_file_bytes(data, size), &read.family, target, &read.knowledge, &err) ==
        BF_OK)
        require_storable(&read.family, &read.knowledge);
    input_free(&read);
    return 0;
}
