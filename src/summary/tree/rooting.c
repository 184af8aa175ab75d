#include "summary/tree/rooting.h"

#include <string.h>

#include "core/numbers.h"

bf_status outgroup_find(const char *names, const family *sequences, bool *chosen, bf_error *err)
{
    while (*(names += strspn(names, ", ")) != '\0') {
        size_t longest = 0;
        int found = -1;
        for (int s = 0; s < sequences->count; s++) {
            const size_t length = strlen(sequences->sequences[s].name);
            if (length > longest && strncmp(names, sequences->sequences[s].name, length) == 0 &&
                strchr(", ", names[length]) != NULL) {
                longest = length;
                found = s;
            }
        }
        if (found < 0)
            return error_set(err, BF_ERR_USAGE,
                             "--outgroup: no sequence is named '%.*s'; the first is '%s'",
                             (int)strcspn(names, ","), names, sequences->sequences[0].name);
        if (chosen != NULL)
            chosen[found] = true;
        names += longest;
    }
    return BF_OK;
}

/* The members below a node. */
typedef struct {
    int outgroup, ingroup;
} census;

/* The node below the edge that leaves the fewest members on the wrong side; of several, the
 * longest. `below` is zeroed, and `leaves` has an entry for each sequence. */
static int best_edge(const clade_tree *source, const census *leaves, census *below, int *misplaced)
{
    const clade *nodes = source->nodes;
    for (int v = source->count - 1; v > 0; v--) {
        below[v] = nodes[v].sequence >= 0 ? leaves[nodes[v].sequence] : below[v];
        below[nodes[v].parent].outgroup += below[v].outgroup;
        below[nodes[v].parent].ingroup += below[v].ingroup;
    }
    const int all = below[0].outgroup + below[0].ingroup;
    int best = 0;
    *misplaced = all;
    for (int v = 1; v < source->count; v++) {
        const int size = below[v].outgroup + below[v].ingroup;
        const int if_outgroup = below[0].outgroup - below[v].outgroup + below[v].ingroup;
        const int wrong = min_int(if_outgroup, all - if_outgroup);
        if (size > 0 && size < all &&
            (wrong < *misplaced || (wrong == *misplaced && nodes[v].length > nodes[best].length))) {
            best = v;
            *misplaced = wrong;
        }
    }
    return best;
}

/* Puts a root in the middle of the edge above `cut`, and turns round the edges between it and the
 * old top. Parents still come first. `place` is zeroed. Returns the number of nodes. */
static int put_root(const clade_tree *source, int cut, int *place, clade *out)
{
    const clade *nodes = source->nodes;
    int count = 0, top_children = 0;
    for (int v = 1; v < source->count; v++)
        top_children += nodes[v].parent == 0;
    out[count++] = (clade){.parent = -1, .sequence = -1, .support = 1};
    clade edge = {0, nodes[cut].sequence, nodes[cut].length / 2, nodes[cut].support};
    out[place[cut] = count++] = edge;
    for (int v = nodes[cut].parent; v > 0; v = nodes[v].parent) {
        out[place[v] = count++] = (clade){edge.parent, -1, edge.length, edge.support};
        edge = (clade){place[v], -1, nodes[v].length, nodes[v].support};
    }
    /* An old top with two children lay within an edge, and is no longer needed. */
    const bool joined = top_children == 2;
    place[0] = joined ? edge.parent : count;
    if (!joined)
        out[count++] = (clade){edge.parent, -1, edge.length, edge.support};
    for (int v = 1; v < source->count; v++) {
        if (place[v] > 0)
            continue;
        const double extra = joined && nodes[v].parent == 0 ? edge.length : 0;
        out[place[v] = count++] = (clade){place[nodes[v].parent], nodes[v].sequence,
                                          nodes[v].length + extra, nodes[v].support};
    }
    return count;
}

/* Returns how many members lie on the wrong side of the root. */
static int root_tree(summary *self, const census *leaves, pool *scratch)
{
    census *below = POOL_NEW(scratch, census, self->tree.count);
    int *place = POOL_NEW(scratch, int, self->tree.count);
    clade *nodes = POOL_NEW(&self->memory, clade, self->tree.count + 1);
    int misplaced = 0;
    scratch->failed |= nodes == NULL;
    if (scratch->failed)
        return 0;
    const int cut = best_edge(&self->tree, leaves, below, &misplaced);
    /* The top of two sequences is in the middle of their edge already. */
    if (self->family->count > 2)
        self->tree = (clade_tree){put_root(&self->tree, cut, place, nodes), nodes};
    self->rooted = true;
    return misplaced;
}

bf_status outgroup_root(const char *names, summary *members, summary *input,
                        const warning_sink *warnings, bf_error *err)
{
    if (names[0] == '\0')
        return BF_OK;
    const family *all = input->family, *kept = members->family;
    pool scratch = {0};
    bool *chosen = POOL_NEW(&scratch, bool, all->count);
    census *of_input = POOL_NEW(&scratch, census, all->count);
    census *of_members = POOL_NEW(&scratch, census, kept->count);
    bf_status status = scratch.failed ? error_memory(err) : outgroup_find(names, all, chosen, err);
    int outgroup = 0;
    /* The members are in the order of the input. */
    for (int s = 0, m = 0; s < all->count && status == BF_OK; s++) {
        if (m < kept->count && members->origin[m].sequence == s) {
            members->outgroup = chosen[s] ? m : members->outgroup;
            of_input[s] = of_members[m++] = (census){chosen[s], !chosen[s]};
            outgroup += chosen[s];
        } else if (chosen[s]) {
            warn(warnings,
                 "--outgroup: '%s' is no member of the family, so it cannot root the tree",
                 all->sequences[s].name);
        }
    }
    if (outgroup == kept->count) {
        warn(warnings, "--outgroup names every member of the family, so the tree has no root");
    } else if (outgroup > 0) {
        root_tree(input, of_input, &scratch);
        if (root_tree(members, of_members, &scratch) > 0)
            warn(warnings, "--outgroup: no edge of the consensus tree parts the outgroup from the "
                           "others, so the root is on the edge that comes nearest");
        status = scratch.failed ? error_memory(err) : BF_OK;
    }
    pool_free(&scratch);
    return status;
}
