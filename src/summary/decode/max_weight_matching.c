/* Edmonds' primal-dual method, as surveyed by Galil (1986, ACM Computing Surveys 18:23).
 *
 * Each vertex and blossom has a dual of 0 or more. An edge between outermost nodes has the slack
 * dual(a) + dual(b) - weight, never negative, and is matched only at slack 0. The matching is the
 * best once every unmatched vertex has dual 0. One such vertex at a time is handled, by growing an
 * alternating tree from it: as time passes, outer vertices lose dual and inner ones gain it, and a
 * heap says what happens next. A search touches only what its tree reaches, so a sparse graph costs
 * no more than its components do. */
#include "summary/decode/max_weight_matching.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "summary/decode/blossoms.h"

typedef enum { OUTSIDE, OUTER, INNER } tree_role;

typedef struct {
    arc ends;
    int64_t weight; /* even, which keeps the slack between two outer vertices even */
} half_edge;

/* An edge from an outer vertex loses its slack, or an inner blossom its dual. */
typedef struct {
    int64_t time;
    const half_edge *edge; /* null for a blossom */
    int blossom;
} event;

typedef struct {
    blossoms set;
    int *first_edge; /* vertex v has edges first_edge[v] to first_edge[v + 1] - 1 */
    half_edge *edges;

    /* By node. Only outermost nodes have a role. */
    int64_t *dual;
    tree_role *role;
    arc *entry; /* of an inner node, from its outer parent */
    bool *marked;

    int *reached; /* the vertices that this search has had in its tree */
    int reached_count;
    bool *is_reached;
    int *listed; /* scratch for the vertices of a node */

    int64_t now;
    int64_t deadline; /* when the dual of `weakest`, an outer vertex, runs out */
    int weakest;

    event *heap;
    size_t heap_count, heap_capacity;
    bool out_of_memory;
} search;

static const int64_t NEVER = INT64_MAX;

static void push_event(search *self, event next)
{
    if (next.time >= self->deadline)
        return;
    if (self->heap_count == self->heap_capacity) {
        const size_t capacity = 2 * self->heap_capacity + 64;
        event *heap = realloc(self->heap, capacity * sizeof *heap);
        if (heap == NULL) {
            self->out_of_memory = true;
            return;
        }
        self->heap = heap;
        self->heap_capacity = capacity;
    }
    size_t place = self->heap_count++;
    for (; place > 0 && self->heap[(place - 1) / 2].time > next.time; place = (place - 1) / 2)
        self->heap[place] = self->heap[(place - 1) / 2];
    self->heap[place] = next;
}

static event pop_event(search *self)
{
    const event first = self->heap[0];
    const event last = self->heap[--self->heap_count];
    size_t place = 0;
    for (size_t child = 1; child < self->heap_count; child = 2 * place + 1) {
        if (child + 1 < self->heap_count && self->heap[child + 1].time < self->heap[child].time)
            child++;
        if (self->heap[child].time >= last.time)
            break;
        self->heap[place] = self->heap[child];
        place = child;
    }
    self->heap[place] = last;
    return first;
}

static tree_role vertex_role(const search *self, int vertex)
{
    return self->role[self->set.top[vertex]];
}

static int64_t edge_due(const search *self, const half_edge *edge)
{
    const arc ends = edge->ends;
    const tree_role from = vertex_role(self, ends.from);
    const tree_role to = vertex_role(self, ends.to);
    const int rate = (from == OUTER) + (to == OUTER);
    if (rate == 0 || from == INNER || to == INNER ||
        self->set.top[ends.from] == self->set.top[ends.to])
        return NEVER;
    const int64_t slack = self->dual[ends.from] + self->dual[ends.to] - edge->weight;
    return self->now + (rate == 2 ? slack / 2 : slack);
}

static int64_t blossom_due(const search *self, int blossom)
{
    return self->role[blossom] == INNER ? self->now + self->dual[blossom] / 2 : NEVER;
}

/* Schedules what follows from the role that a vertex has just taken. */
static void watch_vertex(search *self, int vertex)
{
    const tree_role role = vertex_role(self, vertex);
    if (!self->is_reached[vertex]) {
        self->is_reached[vertex] = true;
        self->reached[self->reached_count++] = vertex;
    }
    if (role == OUTER && self->now + self->dual[vertex] < self->deadline) {
        self->deadline = self->now + self->dual[vertex];
        self->weakest = vertex;
    }
    if (role == INNER)
        return;
    for (int k = self->first_edge[vertex]; k < self->first_edge[vertex + 1]; k++)
        push_event(self, (event){.time = edge_due(self, &self->edges[k]), .edge = &self->edges[k]});
}

static void watch_node(search *self, int node)
{
    const int count = blossoms_vertices(&self->set, node, self->listed);
    for (int k = 0; k < count; k++)
        watch_vertex(self, self->listed[k]);
    if (node >= self->set.vertices)
        push_event(self, (event){.time = blossom_due(self, node), .blossom = node});
}

static void advance(search *self, int64_t time)
{
    const int64_t passed = time - self->now;
    for (int k = 0; passed > 0 && k < self->reached_count; k++) {
        const int vertex = self->reached[k];
        const int node = self->set.top[vertex];
        if (self->role[node] == OUTSIDE)
            continue;
        const int64_t change = self->role[node] == OUTER ? -passed : passed;
        self->dual[vertex] += change;
        if (node != vertex && self->set.nodes[node].base == vertex)
            self->dual[node] -= 2 * change;
    }
    self->now = time;
}

/* The edge from a node of the tree toward the root; from the root it leads to NO_NODE. */
static arc edge_up(const search *self, int node)
{
    const int base = self->set.nodes[node].base;
    return self->role[node] == INNER ? arc_reversed(self->entry[node])
                                     : (arc){base, self->set.mate[base]};
}

static int node_above(const search *self, int node)
{
    const int vertex = edge_up(self, node).to;
    return vertex == NO_NODE ? NO_NODE : self->set.top[vertex];
}

/* Gives an outer vertex a new mate, or none, and flips the path that leads on to the root. */
static void flip_to_root(search *self, int vertex, int mate)
{
    for (;;) {
        const int inner = node_above(self, self->set.top[vertex]);
        blossoms_match_base(&self->set, self->set.top[vertex], vertex, mate);
        if (inner == NO_NODE)
            return;
        vertex = self->entry[inner].from;
        mate = self->entry[inner].to;
        blossoms_match_base(&self->set, inner, mate, vertex);
    }
}

static int common_ancestor(search *self, int a, int b)
{
    for (int node = a; node != NO_NODE; node = node_above(self, node))
        self->marked[node] = true;
    while (!self->marked[b])
        b = node_above(self, b);
    for (int node = a; node != NO_NODE; node = node_above(self, node))
        self->marked[node] = false;
    return b;
}

/* A tight edge between two outer nodes closes an odd cycle. */
static void shrink_cycle(search *self, arc edge)
{
    blossoms *set = &self->set;
    const int first = common_ancestor(self, set->top[edge.from], set->top[edge.to]);
    for (int node = set->top[edge.from]; node != first; node = node_above(self, node))
        blossoms_link(set, arc_reversed(edge_up(self, node)));
    blossoms_link(set, edge);
    for (int node = set->top[edge.to]; node != first; node = node_above(self, node))
        blossoms_link(set, edge_up(self, node));

    const int blossom = blossoms_shrink(set, first);
    self->dual[blossom] = 0;
    self->role[blossom] = OUTER;
    int child = first;
    do {
        const bool turns_outer = self->role[child] == INNER;
        self->role[child] = OUTSIDE;
        if (turns_outer)
            watch_node(self, child);
        child = set->nodes[child].next;
    } while (child != first);
}

/* The tree now runs through the children of an inner blossom, from its entry to its base. */
static void expand_inner(search *self, int blossom)
{
    blossoms *set = &self->set;
    const int first = set->nodes[blossom].first;
    arc entry = self->entry[blossom];
    self->role[blossom] = OUTSIDE;
    blossoms_expand(set, blossom);

    int child = set->top[entry.to];
    const bool forward = blossoms_even_way_is_forward(set, child, first);
    for (;;) {
        self->role[child] = INNER;
        self->entry[child] = entry;
        if (child == first)
            break;
        blossoms_step(set, &child, forward);
        self->role[child] = OUTER;
        entry = blossoms_step(set, &child, forward);
    }
    do {
        watch_node(self, child);
        child = set->nodes[child].next;
    } while (child != first);
}

/* Returns true if the edge completed an augmenting path. */
static bool take_tight_edge(search *self, arc edge)
{
    if (vertex_role(self, edge.from) != OUTER)
        edge = arc_reversed(edge);
    const int node = self->set.top[edge.to];
    if (self->role[node] == OUTER) {
        shrink_cycle(self, edge);
        return false;
    }
    const int beyond = node_above(self, node);
    if (beyond == NO_NODE) {
        blossoms_match_base(&self->set, node, edge.to, edge.from);
        flip_to_root(self, edge.from, edge.to);
        return true;
    }
    self->role[node] = INNER;
    self->entry[node] = edge;
    self->role[beyond] = OUTER;
    watch_node(self, node);
    watch_node(self, beyond);
    return false;
}

static bool grow_until_augmented(search *self)
{
    while (self->heap_count > 0 && self->heap[0].time < self->deadline) {
        const event next = pop_event(self);
        const int64_t due = next.edge ? edge_due(self, next.edge) : blossom_due(self, next.blossom);
        if (due != next.time)
            continue; /* roles have changed since */
        advance(self, due);
        if (next.edge == NULL)
            expand_inner(self, next.blossom);
        else if (take_tight_edge(self, next.edge->ends))
            return true;
    }
    return false;
}

static void mend_vertex(search *self, int root)
{
    self->now = 0;
    self->deadline = NEVER;
    self->heap_count = 0;
    self->role[root] = OUTER;
    watch_vertex(self, root);
    if (!grow_until_augmented(self)) {
        advance(self, self->deadline);
        flip_to_root(self, self->weakest, NO_NODE);
    }
    while (self->reached_count > 0) {
        const int vertex = self->reached[--self->reached_count];
        self->is_reached[vertex] = false;
        self->role[self->set.top[vertex]] = OUTSIDE;
    }
}

/* Each vertex starts with half the weight of its heaviest edge, so no slack is negative. */
static void load_edges(search *self, const weighted_edge *edges, int count)
{
    double heaviest = 0;
    for (int k = 0; k < count; k++) {
        heaviest = max_real(heaviest, edges[k].weight);
        self->first_edge[edges[k].a]++;
        self->first_edge[edges[k].b]++;
    }
    for (int v = 0; v < self->set.vertices; v++)
        self->first_edge[v + 1] += self->first_edge[v];
    for (int k = count - 1; k >= 0; k--) {
        const int64_t half = llround(max_real(ldexp(edges[k].weight / heaviest, 50), 1));
        const arc ways[] = {{edges[k].a, edges[k].b}, {edges[k].b, edges[k].a}};
        for (int w = 0; w < COUNT_OF(ways); w++) {
            const int vertex = ways[w].from;
            self->edges[--self->first_edge[vertex]] = (half_edge){ways[w], 2 * half};
            if (half > self->dual[vertex])
                self->dual[vertex] = half;
        }
    }
}

bf_status matching_find(int vertices, const weighted_edge *edges, int edge_count, int *mate,
                        bf_error *err)
{
    pool memory = {0};
    search self = {
        .first_edge = POOL_NEW(&memory, int, vertices + 1),
        .edges = POOL_NEW(&memory, half_edge, 2 * (size_t)edge_count),
        .dual = POOL_NEW(&memory, int64_t, 2 * vertices),
        .role = POOL_NEW(&memory, tree_role, 2 * vertices),
        .entry = POOL_NEW(&memory, arc, 2 * vertices),
        .marked = POOL_NEW(&memory, bool, 2 * vertices),
        .reached = POOL_NEW(&memory, int, vertices),
        .is_reached = POOL_NEW(&memory, bool, vertices),
        .listed = POOL_NEW(&memory, int, vertices),
    };
    self.out_of_memory = !blossoms_init(&self.set, vertices, &memory);
    if (!self.out_of_memory) {
        load_edges(&self, edges, edge_count);
        for (int v = 0; v < vertices && !self.out_of_memory; v++)
            if (self.set.mate[v] == NO_NODE && self.dual[v] > 0)
                mend_vertex(&self, v);
        memcpy(mate, self.set.mate, (size_t)vertices * sizeof *mate);
    }
    free(self.heap);
    pool_free(&memory);
    return self.out_of_memory ? error_memory(err) : BF_OK;
}
