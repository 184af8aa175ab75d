#include "report/shortlist.h"

#include <gsl/gsl_sort_int.h>
#include <math.h>

#include "core/numbers.h"
#include "summary/split_counts.h"

_Static_assert(MOST_SHOWN < 64, "a side of a split fits in one word");

typedef enum { REFERENCE, OUTGROUP, PROBED, SAMPLED, ORDINARY, PRECEDENCES } precedence;

static precedence precedence_of(const report_sampling *sampling, int s)
{
    const int member = sampling->member_of[s];
    if (member >= 0 && member == sampling->notes->reference)
        return REFERENCE;
    if (sampling->notes->members->rooted && member == sampling->notes->members->outgroup)
        return OUTGROUP;
    for (probe_kind probe = 0; probe < PROBES; probe++)
        if (sampling->known->sequences[s].profiles[probe].reactivity != NULL)
            return PROBED;
    return sampling->rows[s].sampled ? SAMPLED : ORDINARY;
}

static shortlist choose(const report_sampling *sampling, int limit, bool members_only)
{
    shortlist self = {0};
    for (precedence level = 0; level < PRECEDENCES; level++)
        for (int s = 0; s < sampling->input->family->count && self.count < limit; s++) {
            const int row = members_only ? sampling->member_of[s] : s;
            if (row >= 0 && precedence_of(sampling, s) == level)
                self.rows[self.count++] = row;
        }
    return self;
}

shortlist shortlist_of_input(const report_sampling *sampling)
{
    return choose(sampling, MOST_SHOWN, false);
}

shortlist shortlist_of_members(const report_sampling *sampling, int limit, const char *file)
{
    const int members = sampling->notes->members->family->count;
    shortlist self = choose(sampling, min_int(limit, MOST_SHOWN), true);
    gsl_sort_int(self.rows, 1, (size_t)self.count);
    if (self.count < members)
        snprintf(self.note, sizeof self.note, "Shows %d of %d members; %s has all.", self.count,
                 members, file);
    return self;
}

shortlist shortlist_of_sampled(const summary *members)
{
    shortlist self = {0};
    for (; self.count < min_int(members->sampled->count, MOST_SHOWN); self.count++)
        self.rows[self.count] = self.count;
    if (self.count < members->family->count)
        snprintf(self.note, sizeof self.note, "Shows %d sampled sequences of the %d members.",
                 self.count, members->family->count);
    return self;
}

static int place_of(const shortlist *self, int row)
{
    for (int k = 0; k < self->count; k++)
        if (self->rows[k] == row)
            return k;
    return -1;
}

/* A node stays if it is a listed leaf, or if two of its children lead to one. Edges that join into
 * one add their lengths, and keep the higher support. */
static clade_tree restrict_tree(const shortlist *self, const clade_tree *whole, pool *memory)
{
    clade *kept = POOL_NEW(memory, clade, 2 * self->count);
    int *live_children = POOL_NEW(memory, int, whole->count);
    clade *above = POOL_NEW(memory, clade, whole->count); /* the path to the last kept node */
    int count = 0;
    for (int node = whole->count - 1; node > 0 && !memory->failed; node--)
        live_children[whole->nodes[node].parent] +=
            live_children[node] > 0 || place_of(self, whole->nodes[node].sequence) >= 0;
    for (int node = 0; node < whole->count && !memory->failed; node++) {
        const clade *own = &whole->nodes[node];
        const clade path = node > 0 ? above[own->parent] : (clade){.parent = -1, .support = NAN};
        above[node] = (clade){path.parent, place_of(self, own->sequence), path.length + own->length,
                              fmax(path.support, own->support)};
        if (above[node].sequence >= 0 || live_children[node] > 1) {
            kept[count] = above[node];
            above[node] = (clade){.parent = count++, .support = NAN};
        }
    }
    return (clade_tree){count, kept};
}

/* Splits that become the same add their expected lengths, and keep the highest probability. */
static void restrict_splits(const shortlist *self, const summary *whole, pool *memory, summary *out)
{
    uint64_t *sides = POOL_NEW(memory, uint64_t, whole->split_count);
    out->splits = POOL_NEW(memory, tree_split, whole->split_count);
    out->split_count = 0;
    for (int s = 0; s < whole->split_count && !memory->failed; s++) {
        const tree_split *split = &whole->splits[s];
        uint64_t side = 0;
        int size = 0, k = 0;
        for (int place = 1; place < self->count; place++)
            if (side_has(split->side, self->rows[place]) != side_has(split->side, self->rows[0])) {
                side |= UINT64_C(1) << place;
                size++;
            }
        while (k < out->split_count && sides[k] != side)
            k++;
        if (k < out->split_count) {
            out->splits[k].length +=
                split->length * split->probability / out->splits[k].probability;
        } else if (size > 0) {
            sides[out->split_count++] = side;
            out->splits[k] = (tree_split){&sides[k], size, split->probability, split->length};
        }
    }
}

const summary *shortlist_restrict(const shortlist *self, const summary *members, bool of_splits,
                                  pool *memory)
{
    summary *out = POOL_NEW(memory, summary, 1);
    family *few = POOL_NEW(memory, family, 1);
    sequence *sequences = POOL_NEW(memory, sequence, self->count);
    if (memory->failed)
        return NULL;
    for (int k = 0; k < self->count; k++)
        sequences[k] = (of_splits ? members->sampled : members->family)->sequences[self->rows[k]];
    *few = (family){.count = self->count, .sequences = sequences};
    *out = (summary){.family = few, .rooted = members->rooted};
    if (of_splits)
        restrict_splits(self, members, memory, out);
    else
        out->tree = self->count < members->family->count
                        ? restrict_tree(self, &members->tree, memory)
                        : members->tree;
    return memory->failed ? NULL : out;
}
