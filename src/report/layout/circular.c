/* Cut at leaf 0, the orders are those of a PQ-tree (Booth and Lueker 1976): the children of a
 * P-node may be permuted, those of a Q-node only reversed. The tree is held as a bracketed string,
 * and each requirement rewrites it, which takes linear time and makes failure harmless. */
#include "report/layout/circular.h"

#include <string.h>

enum { OPEN_P = -1, OPEN_Q = -2, CLOSE = -3 }; /* other tokens are leaves */
typedef enum { EMPTY, PARTIAL, FULL } filling; /* of a node with marked leaves */

struct circular_orders {
    int *tokens, size;
    int *draft, drafted;
    int *other_end;     /* of the node that starts or ends at a token */
    int *leaves_before; /* for each token, and for the end */
    int *marked_before;
};

circular_orders *circular_create(int leaves, pool *memory)
{
    const int room = 3 * leaves + 8; /* inner nodes have two children or more */
    circular_orders *self = POOL_NEW(memory, circular_orders, 1);
    if (self == NULL)
        return NULL;
    self->tokens = POOL_NEW(memory, int, room);
    self->draft = POOL_NEW(memory, int, room);
    self->other_end = POOL_NEW(memory, int, room);
    self->leaves_before = POOL_NEW(memory, int, room);
    self->marked_before = POOL_NEW(memory, int, room);
    if (memory->failed)
        return NULL;
    self->tokens[self->size++] = OPEN_P;
    for (int leaf = 1; leaf < leaves; leaf++)
        self->tokens[self->size++] = leaf;
    self->tokens[self->size++] = CLOSE;
    return self;
}

static void index_tokens(circular_orders *self, const bool *marked)
{
    int *open = self->draft;
    int depth = 0;
    for (int k = 0; k < self->size; k++) {
        const int token = self->tokens[k];
        self->leaves_before[k + 1] = self->leaves_before[k] + (token >= 0);
        self->marked_before[k + 1] = self->marked_before[k] + (token >= 0 && marked[token]);
        self->other_end[k] = k;
        if (token == CLOSE) {
            self->other_end[k] = open[--depth];
            self->other_end[open[depth]] = k;
        } else if (token < 0) {
            open[depth++] = k;
        }
    }
}

/* A node is named by its first token; so the one after it is its next sibling, or a CLOSE. */
static int after(const circular_orders *self, int node)
{
    return self->other_end[node] + 1;
}

static int marked_in(const circular_orders *self, int node)
{
    return self->marked_before[after(self, node)] - self->marked_before[node];
}

static filling filling_of(const circular_orders *self, int node)
{
    const int leaves = self->leaves_before[after(self, node)] - self->leaves_before[node];
    const int marked = marked_in(self, node);
    return marked == 0 ? EMPTY : marked == leaves ? FULL : PARTIAL;
}

/* The child of this kind after `skip` others of the kind, or 0. */
static int find_child(const circular_orders *self, int node, filling kind, int skip)
{
    for (int child = node + 1; self->tokens[child] != CLOSE; child = after(self, child))
        if (filling_of(self, child) == kind && skip-- == 0)
            return child;
    return 0;
}

static void emit(circular_orders *self, int token)
{
    self->draft[self->drafted++] = token;
}

static void copy_tokens(circular_orders *self, int from, int to)
{
    memcpy(self->draft + self->drafted, self->tokens + from, (size_t)(to - from) * sizeof(int));
    self->drafted += to - from;
}

static void copy_children(circular_orders *self, int node, filling kind)
{
    for (int child = node + 1; self->tokens[child] != CLOSE; child = after(self, child))
        if (filling_of(self, child) == kind)
            copy_tokens(self, child, after(self, child));
}

/* The children of one kind as one node. */
static void emit_group(circular_orders *self, int node, filling kind)
{
    const bool several = find_child(self, node, kind, 1) != 0;
    if (several)
        emit(self, OPEN_P);
    copy_children(self, node, kind);
    if (several)
        emit(self, CLOSE);
}

static bool emit_sorted(circular_orders *self, int node, filling first);

/* A Q-node's children in one direction, if those of kind `first` then come first. */
static bool emit_directed(circular_orders *self, int node, filling first, bool reversed)
{
    const int end = self->other_end[node];
    filling expected = first;
    for (int at = reversed ? end - 1 : node + 1; at != node && at != end;
         at = self->other_end[at] + (reversed ? -1 : 1)) {
        const int child = reversed ? self->other_end[at] : at;
        const filling kind = filling_of(self, child);
        if (kind != expected && expected != first)
            return false;
        if (kind != first)
            expected = FULL - first;
        if (kind != PARTIAL)
            copy_tokens(self, child, after(self, child));
        else if (!emit_sorted(self, child, first))
            return false;
    }
    return true;
}

/* Dissolves a partial node into a row of full and empty nodes, those of kind `first` first. */
static bool emit_sorted(circular_orders *self, int node, filling first)
{
    if (self->tokens[node] == OPEN_Q) {
        const filling head = filling_of(self, node + 1);
        const filling tail = filling_of(self, self->other_end[self->other_end[node] - 1]);
        return emit_directed(self, node, first, first == EMPTY ? head > tail : head < tail);
    }
    const int partial = find_child(self, node, PARTIAL, 0);
    if (find_child(self, node, PARTIAL, 1) != 0)
        return false;
    emit_group(self, node, first);
    if (partial != 0 && !emit_sorted(self, partial, first))
        return false;
    emit_group(self, node, FULL - first);
    return true;
}

/* The two rules for the lowest node that holds all marked leaves. */
static bool gather_in_p(circular_orders *self, int node)
{
    const int left = find_child(self, node, PARTIAL, 0);
    const int right = find_child(self, node, PARTIAL, 1);
    const bool keeps_others = find_child(self, node, EMPTY, 0) != 0;
    if (find_child(self, node, PARTIAL, 2) != 0)
        return false;
    if (keeps_others)
        emit(self, OPEN_P);
    copy_children(self, node, EMPTY);
    if (left != 0) {
        emit(self, OPEN_Q);
        if (!emit_sorted(self, left, EMPTY))
            return false;
    }
    emit_group(self, node, FULL);
    if (right != 0 && !emit_sorted(self, right, FULL))
        return false;
    if (left != 0)
        emit(self, CLOSE);
    if (keeps_others)
        emit(self, CLOSE);
    return true;
}

static bool gather_in_q(circular_orders *self, int node)
{
    const int total = marked_in(self, node);
    int seen = 0;
    emit(self, OPEN_Q);
    for (int child = node + 1; self->tokens[child] != CLOSE; child = after(self, child)) {
        const filling kind = filling_of(self, child);
        const bool begun = seen > 0;
        seen += marked_in(self, child);
        if (begun && seen < total && kind != FULL)
            return false;
        if (kind != PARTIAL)
            copy_tokens(self, child, after(self, child));
        else if (!emit_sorted(self, child, begun ? FULL : EMPTY))
            return false;
    }
    emit(self, CLOSE);
    return true;
}

bool circular_require(circular_orders *self, const bool *marked)
{
    index_tokens(self, marked);
    int lowest = 0;
    for (int k = 0; k < self->size; k++)
        if (self->tokens[k] != CLOSE && marked_in(self, k) == marked_in(self, 0))
            lowest = k;
    if (filling_of(self, lowest) == FULL)
        return true;

    self->drafted = 0;
    copy_tokens(self, 0, lowest);
    if (!(self->tokens[lowest] == OPEN_P ? gather_in_p(self, lowest) : gather_in_q(self, lowest)))
        return false;
    copy_tokens(self, after(self, lowest), self->size);
    self->size = self->drafted;
    memcpy(self->tokens, self->draft, (size_t)self->size * sizeof(int));
    return true;
}

void circular_pick(const circular_orders *self, int *order)
{
    *order++ = 0;
    for (int k = 0; k < self->size; k++)
        if (self->tokens[k] >= 0)
            *order++ = self->tokens[k];
}
