#include "fuzz/fuzzing.h"

#include "formats/input/bare_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    if (input_read_structure(&read, memory_file_bytes(data, size), NULL, &err) == BF_OK)
        require_storable(&read.family, &read.knowledge);
    input_free(&read);

    structure bare = {0};
    if (bare_structure_read(memory_file_bytes(data, size), &bare, &err) == BF_OK)
        for (int i = 0; i < bare.length; i++)
            require(bare.partner[i] == UNPAIRED || bare.partner[bare.partner[i]] == i);
    structure_free(&bare);
    return 0;
}
