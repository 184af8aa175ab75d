#include "fuzz/fuzzing.h"

#include <zlib.h>

#include "store/checkpoint.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* Most bytes are the generators' words, which may be anything. The last state is in the tail. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    const size_t tail = (size_t)32 << seed % 10;
    const size_t kept = size > tail ? size - tail : 0;
    return kept + LLVMFuzzerMutate(data + kept, size - kept, room - kept);
}

/* The checksum is put right, or no change would get past it. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *bytes = malloc(size + 1);
    require(bytes != NULL);
    memcpy(bytes, data, size);
    for (size_t k = 0; k < 4 && size >= 4; k++)
        bytes[size - 4 + k] = (uint8_t)(crc32_z(0, data, size - 4) >> (8 * k));
    checkpoint saved;
    bf_error err;
    if (checkpoint_parse(bytes, size, "checkpoint", &saved, &err) == BF_OK) {
        const tree *phylogeny = &saved.runs[0].chains[0].state.tree;
        tree_step steps[2 * MAX_SEQUENCES];
        require(tree_walk(phylogeny, 0, NO_EDGE, steps) == phylogeny->node_count);
    }
    checkpoint_free(&saved);
    free(bytes);
    return 0;
}
