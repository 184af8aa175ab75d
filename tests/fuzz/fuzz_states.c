#include "fuzz/fuzzing.h"

#include "formats/state_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    state_reader *reader;
    const state *at;
    char *text;
    output *out;
    require(state_reader_open(memory_file_bytes(data, size), size % 2 == 0, &reader, &err) ==
            BF_OK);
    out = output_collect(&text);
    while (state_reader_next(reader, &at, &err) == BF_OK && at != NULL)
        state_file_write(out, state_reader_family(reader), at, 0);
    output_discard(out);
    state_reader_close(reader);
    return 0;
}
