#include "summary/decode/blossoms.h"

bool blossoms_init(blossoms *self, int vertices, pool *memory)
{
    *self = (blossoms){
        .vertices = vertices,
        .nodes = POOL_NEW(memory, blossom_node, 2 * vertices),
        .top = POOL_NEW(memory, int, vertices),
        .mate = POOL_NEW(memory, int, vertices),
        .unused = POOL_NEW(memory, int, vertices),
        .unused_count = vertices,
    };
    if (memory->failed)
        return false;
    for (int v = 0; v < vertices; v++) {
        self->nodes[v] = (blossom_node){.parent = NO_NODE, .base = v};
        self->top[v] = v;
        self->mate[v] = NO_NODE;
        self->unused[v] = vertices + v;
    }
    return true;
}

/* The vertices inside `root` in turn: pass NO_NODE for the first; NO_NODE follows the last. */
static int next_vertex(const blossoms *self, int root, int node)
{
    const blossom_node *nodes = self->nodes;
    if (node == NO_NODE) {
        node = root;
    } else {
        while (node != root && nodes[node].next == nodes[nodes[node].parent].first)
            node = nodes[node].parent;
        if (node == root)
            return NO_NODE;
        node = nodes[node].next;
    }
    while (node >= self->vertices)
        node = nodes[node].first;
    return node;
}

int blossoms_vertices(const blossoms *self, int node, int *vertices)
{
    int count = 0;
    for (int v = next_vertex(self, node, NO_NODE); v != NO_NODE; v = next_vertex(self, node, v))
        vertices[count++] = v;
    return count;
}

static void make_outermost(blossoms *self, int node)
{
    self->nodes[node].parent = NO_NODE;
    for (int v = next_vertex(self, node, NO_NODE); v != NO_NODE; v = next_vertex(self, node, v))
        self->top[v] = node;
}

void blossoms_link(blossoms *self, arc edge)
{
    const int from = self->top[edge.from];
    const int to = self->top[edge.to];
    self->nodes[from].next = to;
    self->nodes[from].onward = edge;
    self->nodes[to].previous = from;
}

int blossoms_shrink(blossoms *self, int first)
{
    const int blossom = self->unused[--self->unused_count];
    self->nodes[blossom] = (blossom_node){.base = self->nodes[first].base, .first = first};
    int child = first;
    do {
        self->nodes[child].parent = blossom;
        child = self->nodes[child].next;
    } while (child != first);
    make_outermost(self, blossom);
    return blossom;
}

void blossoms_expand(blossoms *self, int blossom)
{
    const int first = self->nodes[blossom].first;
    int child = first;
    do {
        make_outermost(self, child);
        child = self->nodes[child].next;
    } while (child != first);
    self->unused[self->unused_count++] = blossom;
}

bool blossoms_even_way_is_forward(const blossoms *self, int child, int first)
{
    bool even = true;
    for (; child != first; child = self->nodes[child].next)
        even = !even;
    return even;
}

arc blossoms_step(const blossoms *self, int *child, bool forward)
{
    const blossom_node *from = &self->nodes[*child];
    *child = forward ? from->next : from->previous;
    return forward ? from->onward : arc_reversed(self->nodes[*child].onward);
}

void blossoms_match_base(blossoms *self, int node, int vertex, int mate)
{
    /* From the vertex outward, each blossom swaps matched and unmatched edges along the even way
     * from the child that holds the vertex to the child that held the base. */
    for (int holder = vertex; holder != node; holder = self->nodes[holder].parent) {
        blossom_node *around = &self->nodes[self->nodes[holder].parent];
        const bool forward = blossoms_even_way_is_forward(self, holder, around->first);
        for (int child = holder; child != around->first;) {
            blossoms_step(self, &child, forward);
            const int near = child;
            const arc edge = blossoms_step(self, &child, forward);
            blossoms_match_base(self, near, edge.from, edge.to);
            blossoms_match_base(self, child, edge.to, edge.from);
        }
        around->first = holder;
        around->base = vertex;
    }
    self->mate[vertex] = mate;
}
