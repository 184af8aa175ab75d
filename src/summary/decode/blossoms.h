/* A matching, with nested blossoms: odd cycles that are matched inside but for one vertex, the
 * base, and so can stand in for a single vertex (Edmonds 1965). A node is a vertex or a blossom. */
#ifndef BF_SUMMARY_DECODE_BLOSSOMS_H
#define BF_SUMMARY_DECODE_BLOSSOMS_H
#include "core/pool.h"

enum { NO_NODE = -1 };

typedef struct {
    int from, to; /* vertices */
} arc;

typedef struct {
    int parent; /* the blossom right around it, or NO_NODE */
    int base;
    int first;          /* of a blossom: the child with the base */
    int next, previous; /* around the parent's cycle */
    arc onward;         /* into `next` */
} blossom_node;

typedef struct {
    int vertices;        /* the nodes from here on are blossoms */
    blossom_node *nodes; /* 2 * vertices */
    int *top;            /* the outermost node around each vertex */
    int *mate;           /* or NO_NODE */
    int *unused;         /* a stack of blossom numbers */
    int unused_count;
} blossoms;

/* Nothing is matched. False if memory ran out. */
bool blossoms_init(blossoms *self, int vertices, pool *memory);

static inline arc arc_reversed(arc edge)
{
    return (arc){edge.to, edge.from};
}

/* Writes the vertices inside a node and returns their number. */
int blossoms_vertices(const blossoms *self, int node, int *vertices);

/* Makes the outermost nodes at the two ends of `edge` neighbours in a cycle to be. */
void blossoms_link(blossoms *self, arc edge);

/* Closes the linked cycle through `first` into a blossom with the same base, and returns it. */
int blossoms_shrink(blossoms *self, int first);

/* Makes the children of an outermost blossom outermost. They keep their links. */
void blossoms_expand(blossoms *self, int blossom);

/* Whether the way of even length from a child to its parent's first child follows `next`. */
bool blossoms_even_way_is_forward(const blossoms *self, int child, int first);

/* Moves *child one place round its cycle and returns the edge that it crossed. */
arc blossoms_step(const blossoms *self, int *child, bool forward);

/* Rematches the inside of `node` so that `vertex` is its base, and gives that vertex a mate. */
void blossoms_match_base(blossoms *self, int node, int vertex, int mate);

#endif
