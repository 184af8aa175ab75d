#include "fuzz/fuzzing.h"

#include "formats/alignment_write.h"
#include "support/alignments.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read;
    const input_options options = {.id = size % 8 == 0 ? "two" : NULL};
    if (input_read(memory_file_bytes(data, size), &options, &read, &err) != BF_OK)
        return 0;
    require_storable(&read.family, &read.knowledge);
    if (read.given & PART_ALIGNMENT) {
        char *text;
        output *out;
        input again;
        out = output_collect(&text);
        stockholm_write(out,
                        &(annotated_alignment){
                            &read.family, &read.state.alignment,
                            .consensus = read.given & PART_STRUCTURE ? &read.state.structure : NULL,
                            .tree = read.given & PART_TOPOLOGY ? &read.state.tree : NULL});
        require(output_close(out, &err) == BF_OK);
        require(input_parse(text, "written", NULL, &again, &err) == BF_OK);
        require(alignment_equal(&again.state.alignment, &read.state.alignment));
        input_free(&again);
        free(text);
    }
    input_free(&read);
    return 0;
}
