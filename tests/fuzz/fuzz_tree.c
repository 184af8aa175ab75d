#include "fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    input read = fuzz_family();
    const tree *found = &read.state.tree;
    tree_step steps[6];
    if (input_read_tree(&read, memory_file_bytes(data, size), NULL, &err) == BF_OK) {
        require(tree_walk(found, 0, NO_EDGE, steps) == found->node_count);
        for (int e = 0; e < found->edge_count; e++)
            require(found->edges[e].length > 0);
    }
    input_free(&read);
    return 0;
}
