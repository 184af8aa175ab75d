#include "store/codec.h"

#include <float.h>
#include <string.h>
#include <zlib.h>

#include "formats/input/input.h"

void codec_bytes(codec *self, void *bytes, size_t size)
{
    if (self->out != NULL) {
        output_bytes(self->out, bytes, size);
        self->checksum = (uint32_t)crc32_z(self->checksum, bytes, size);
    } else if (self->failed || size > self->left) {
        self->failed = true;
        memset(bytes, 0, size);
    } else {
        memcpy(bytes, self->next, size);
        self->next += size;
        self->left -= size;
    }
}

void codec_whole(codec *self, uint64_t *value, size_t size)
{
    uint8_t bytes[sizeof *value];
    for (size_t k = 0; k < size; k++)
        bytes[k] = (uint8_t)(*value >> (8 * k));
    codec_bytes(self, bytes, size);
    *value = 0;
    for (size_t k = 0; k < size; k++)
        *value |= (uint64_t)bytes[k] << (8 * k);
}

void codec_int(codec *self, int *value, int low, int high)
{
    uint64_t bits = (uint32_t)*value;
    codec_whole(self, &bits, sizeof(int32_t));
    if (self->out != NULL)
        return;
    *value = (int32_t)(uint32_t)bits;
    self->failed |= *value < low || *value > high;
    if (self->failed)
        *value = low;
}

void codec_real(codec *self, double *value, double low, double high)
{
    uint64_t bits = 0;
    memcpy(&bits, value, sizeof bits);
    codec_whole(self, &bits, sizeof bits);
    if (self->out != NULL)
        return;
    memcpy(value, &bits, sizeof bits);
    self->failed |= !(*value >= low && *value <= high);
    if (self->failed)
        *value = low;
}

void *codec_array(codec *self, void *items, size_t count, size_t size, size_t stored_size)
{
    if (self->out != NULL)
        return items;
    self->failed |= count > self->left / stored_size;
    items = self->failed ? NULL : pool_alloc(self->memory, count, size);
    self->failed = items == NULL;
    return items;
}

/* A byte a cell: 1 for a residue, 0 for a gap. */
static void code_alignment(codec *self, alignment *table)
{
    codec_int(self, &table->rows, 1, MAX_SAMPLED);
    codec_int(self, &table->columns, 1, MAX_COLUMNS);
    if (self->out == NULL)
        table->capacity = table->columns;
    table->cells = codec_array(self, table->cells, (size_t)table->rows * (size_t)table->columns,
                               sizeof *table->cells, 1);
    for (int s = 0; s < table->rows && !self->failed; s++) {
        int16_t *row = alignment_row(table, s);
        int position = 0;
        for (int c = 0; c < table->columns; c++) {
            uint8_t filled = row[c] != GAP;
            codec_bytes(self, &filled, 1);
            row[c] = (int16_t)(filled ? position++ : GAP);
        }
        self->failed |= position > MAX_LENGTH;
    }
}

static bool has_empty_column(const alignment *table)
{
    for (int c = 0; c < table->columns; c++) {
        int s = 0;
        while (s < table->rows && alignment_row(table, s)[c] == GAP)
            s++;
        if (s == table->rows)
            return true;
    }
    return false;
}

static void code_structure(codec *self, structure *pairs, int columns)
{
    if (self->out == NULL)
        pairs->length = pairs->capacity = columns;
    pairs->partner = codec_array(self, pairs->partner, (size_t)columns, sizeof(int), 1);
    pairs->page = codec_array(self, pairs->page, (size_t)columns, 1, 1);
    for (int c = 0; c < columns && !self->failed; c++) {
        codec_int(self, &pairs->partner[c], UNPAIRED, columns - 1);
        codec_bytes(self, &pairs->page[c], 1);
    }
}

static bool is_structure(const structure *pairs)
{
    for (int c = 0; c < pairs->length; c++) {
        const int d = pairs->partner[c];
        if (d == UNPAIRED ? pairs->page[c] != 0
                          : d == c || pairs->partner[d] != c || pairs->page[c] >= PAGES ||
                                pairs->page[d] != pairs->page[c])
            return false;
        if (d > c && structure_crosses(pairs, c, d, pairs->page[c]))
            return false;
    }
    return true;
}

static void code_tree(codec *self, tree *phylogeny, int leaves)
{
    if (self->out == NULL)
        *phylogeny = (tree){leaves, tree_edges_for(leaves) + 1, tree_edges_for(leaves), NULL, NULL};
    const int nodes = phylogeny->node_count;
    const int edges = phylogeny->edge_count;
    phylogeny->nodes = codec_array(self, phylogeny->nodes, (size_t)nodes, sizeof(tree_node), 1);
    phylogeny->edges = codec_array(self, phylogeny->edges, (size_t)edges, sizeof(tree_edge), 1);
    for (int n = 0; n < nodes && !self->failed; n++) {
        for (int k = 0; k < 3; k++) {
            const bool used = edges > 0 && (k == 0 || n >= leaves);
            codec_int(self, &phylogeny->nodes[n].edge[k], used ? 0 : NO_EDGE,
                      used ? edges - 1 : NO_EDGE);
        }
        if (n >= leaves && !self->lacks_polytomies)
            codec_int(self, &phylogeny->nodes[n].polytomy, 0, nodes - 1);
    }
    for (int e = 0; e < edges && !self->failed; e++) {
        codec_int(self, &phylogeny->edges[e].node[0], 0, nodes - 1);
        codec_int(self, &phylogeny->edges[e].node[1], 0, nodes - 1);
        codec_real(self, &phylogeny->edges[e].length, 0, DBL_MAX);
    }
}

/* The nodes have as many places as the edges have ends, so it is a tree if each end has its place
 * and no edge closes a cycle. */
static bool is_tree(const tree *phylogeny)
{
    int16_t joined_to[2 * MAX_SAMPLED] = {0}; /* a node's parent in its group, plus 1 */
    for (int e = 0; e < phylogeny->edge_count; e++) {
        int tops[2];
        for (int end = 0; end < 2; end++) {
            int node = phylogeny->edges[e].node[end];
            const int *listed = phylogeny->nodes[node].edge;
            if (listed[0] != e && listed[1] != e && listed[2] != e)
                return false;
            while (joined_to[node] != 0)
                node = joined_to[node] - 1;
            tops[end] = node;
        }
        if (tops[0] == tops[1])
            return false;
        joined_to[tops[0]] = (int16_t)(tops[1] + 1);
    }
    return true;
}

void codec_state(codec *self, state *at)
{
    code_alignment(self, &at->alignment);
    code_structure(self, &at->structure, at->alignment.columns);
    code_tree(self, &at->tree, at->alignment.rows);
    if (self->out == NULL && !self->failed)
        self->failed = has_empty_column(&at->alignment) || !is_structure(&at->structure) ||
                       !is_tree(&at->tree);
}
