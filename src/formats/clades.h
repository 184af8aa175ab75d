/* Trees whose nodes have any number of children, such as a consensus. */
#ifndef BF_FORMATS_CLADES_H
#define BF_FORMATS_CLADES_H
#include <stdbool.h>

typedef struct {
    int parent;    /* -1 for the one top node */
    int sequence;  /* index in the family, or -1 for an inner node */
    double length; /* of the edge to the parent */
    /* The probability of that edge. NaN where no samples speak for it, as at the leaf of a placed
     * sequence. Unused at the top. */
    double support;
} clade;

typedef struct {
    int count;
    const clade *nodes; /* in any order; children are written in this order */
} clade_tree;

typedef struct {
    void (*enter)(void *context, const clade *node, bool first_child);
    void (*leave)(void *context, const clade *node);
    void *context;
} clade_visitor;

/* Depth first, without recursion. False if memory ran out. */
bool clades_visit(const clade_tree *self, const clade_visitor *visitor);

#endif
