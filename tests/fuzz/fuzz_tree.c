#include "fuzz/fuzzing.h"

#include "formats/newick.h"

static void require_tree(const tree *found)
{
    tree_step steps[2 * MAX_SEQUENCES];
    require(tree_walk(found, 0, NO_EDGE, steps) == found->node_count);
    for (int e = 0; e < found->edge_count; e++)
        require(found->edges[e].length > 0 || tree_edge_is_collapsed(found, e));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bf_error err;
    const char *path = memory_file_bytes(data, size);
    input read = fuzz_family();
    if (input_read_tree(&read, path, NULL, &err) == BF_OK)
        require_tree(&read.state.tree);
    input_free(&read);

    family leaves = {0};
    tree bare = {0};
    if (bare_tree_read(path, &leaves, &bare, &err) == BF_OK)
        require_tree(&bare);
    family_free(&leaves);
    tree_free(&bare);
    return 0;
}
