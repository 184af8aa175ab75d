#include "formats/clades.h"

#include <stdlib.h>

typedef struct {
    int first_child, next_sibling;
} clade_links;

/* Returns the top node. */
static int link_clades(const clade_tree *self, clade_links *links)
{
    int top = -1;
    for (int v = 0; v < self->count; v++)
        links[v] = (clade_links){-1, -1};
    for (int v = self->count - 1; v >= 0; v--) {
        const int parent = self->nodes[v].parent;
        if (parent < 0) {
            top = v;
        } else {
            links[v].next_sibling = links[parent].first_child;
            links[parent].first_child = v;
        }
    }
    return top;
}

bool clades_visit(const clade_tree *self, const clade_visitor *visitor)
{
    clade_links *links = calloc((size_t)self->count + 1, sizeof *links);
    if (links == NULL)
        return false;
    bool first = true;
    for (int v = link_clades(self, links); v >= 0;) {
        visitor->enter(visitor->context, &self->nodes[v], first);
        first = links[v].first_child >= 0;
        int next = links[v].first_child;
        for (; next < 0 && v >= 0; v = self->nodes[v].parent) {
            visitor->leave(visitor->context, &self->nodes[v]);
            next = links[v].next_sibling;
        }
        v = next;
    }
    free(links);
    return true;
}
