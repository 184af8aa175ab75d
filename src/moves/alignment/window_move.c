/* SimulFold's stochastic progressive realignment of a window of unpaired columns along the tree
 * (Meyer and Miklos 2007).
 *
 * An alignment of the window is one path at each inner node of the rooted tree, and the other way
 * round. So the old alignment's probability is found by running the same merges on its own
 * paths. */
#include <math.h>
#include <string.h>

#include "core/numbers.h"
#include "moves/alignment/profile_merge.h"
#include "moves/chain.h"

enum { COLUMNS_A_WINDOW = 10 };

/* A window without gaps mostly comes back as it was, so fewer of those are tried. */
static const double GAPLESS_SHARE = 0.2;

/* Below the root a gap may share its cost with another clade's, so it weighs less. */
static const double CLADE_GAP_POWER = 0.7;

/* Keeps mismatches possible across the shortest edges. */
static const double LEAST_CHANGE = 0.01;

typedef struct {
    int children[2];
    double length; /* of the edge above */
    window_profile profile;
    merge_path path;
    uint32_t filled; /* the window's columns in which the clade has residues */
    int first;       /* a leaf's first position in the window */
} window_node;

typedef struct {
    profile_merger merger;
    double gap_factors[2][GAP_EVENT_SETS]; /* below the root, and at it */
    window_node *nodes;                    /* the tree's, then the root */
    tree_step *order;                      /* parents first */
    int node_count;
} window_scratch;

typedef struct {
    int start, width;
} window;

static bool is_leaf(const window_scratch *self, int node)
{
    return node <= self->node_count / 2;
}

/* Puts the root in the middle of an edge. */
static void root_tree(window_scratch *self, const tree *phylogeny, int edge)
{
    const int root = phylogeny->node_count;
    const int *ends = phylogeny->edges[edge].node;
    self->order[0] = (tree_step){root, NO_EDGE};
    const int first_side = tree_walk(phylogeny, ends[0], edge, self->order + 1);
    tree_walk(phylogeny, ends[1], edge, self->order + 1 + first_side);
    memcpy(self->nodes[root].children, ends, sizeof self->nodes[root].children);
    for (int k = 1; k <= root; k++) {
        const tree_step step = self->order[k];
        window_node *node = &self->nodes[step.node];
        node->length = phylogeny->edges[step.edge].length * (step.edge == edge ? 0.5 : 1);
        for (int place = 0, found = 0; place < 3; place++) {
            const int below = phylogeny->nodes[step.node].edge[place];
            if (below != NO_EDGE && below != step.edge)
                node->children[found++] = tree_across(phylogeny, below, step.node);
        }
    }
}

/* Carries a profile up its edge. Jukes and Cantor's process is near enough for a proposal. */
static void carry_up(window_node *node)
{
    const float kept = (float)((1 - LEAST_CHANGE) * exp(-node->length * 4 / 3));
    for (int c = 1; c <= node->profile.width; c++)
        for (int base = 0; base < BASES; base++)
            node->profile.columns[c].odds[base] =
                1 + kept * (node->profile.columns[c].odds[base] - 1);
}

static void read_leaf(window_node *leaf, const int16_t *row, const uint8_t *masks, window at)
{
    leaf->filled = 0;
    leaf->profile.width = 0;
    for (int c = at.width - 1; c >= 0; c--) {
        if (row[at.start + c] == GAP)
            continue;
        leaf->filled |= 1U << c;
        leaf->first = row[at.start + c];
        leaf->profile.width++;
    }
    for (int k = 0; k < leaf->profile.width; k++) {
        const unsigned mask = masks[leaf->first + k];
        const float odds = (float)BASES / (float)__builtin_popcount(mask);
        for (int base = 0; base < BASES; base++)
            leaf->profile.columns[k + 1].odds[base] = mask >> base & 1 ? odds : 0;
    }
    carry_up(leaf);
}

/* Sets every path from the leaves' columns. */
static void read_paths(window_scratch *self)
{
    for (int k = self->node_count - 1; k >= 0; k--) {
        if (is_leaf(self, self->order[k].node))
            continue;
        window_node *node = &self->nodes[self->order[k].node];
        const uint32_t below[2] = {self->nodes[node->children[0]].filled,
                                   self->nodes[node->children[1]].filled};
        node->filled = below[0] | below[1];
        node->path = (merge_path){0};
        for (uint32_t rest = node->filled; rest != 0; rest &= rest - 1, node->path.width++)
            for (int side = 0; side < 2; side++)
                if (below[side] & rest & -rest)
                    node->path.sides[side] |= 1U << node->path.width;
    }
}

/* The inverse of read_paths(). Returns whether any leaf's columns changed. */
static bool spread_paths(window_scratch *self)
{
    window_node *root = &self->nodes[self->order[0].node];
    root->filled = root->path.sides[0] | root->path.sides[1];
    bool changed = false;
    for (int k = 0; k < self->node_count; k++) {
        const window_node *node = &self->nodes[self->order[k].node];
        for (int side = 0; side < 2 && !is_leaf(self, self->order[k].node); side++) {
            uint32_t filled = 0;
            uint32_t steps = node->path.sides[side];
            for (uint32_t rest = node->filled; rest != 0; rest &= rest - 1, steps >>= 1)
                filled |= steps & 1 ? rest & -rest : 0;
            changed |= filled != self->nodes[node->children[side]].filled;
            self->nodes[node->children[side]].filled = filled;
        }
    }
    return changed;
}

/* The log probability of all paths, which are drawn unless `rng` is null. */
static double merge_upward(window_scratch *self, gsl_rng *rng)
{
    double sum = 0;
    for (int k = self->node_count - 1; k >= 0 && sum > -INFINITY; k--) {
        if (is_leaf(self, self->order[k].node))
            continue;
        window_node *node = &self->nodes[self->order[k].node];
        memcpy(self->merger.gap_factors, self->gap_factors[k == 0], sizeof *self->gap_factors);
        sum += profile_merge(&self->merger, &self->nodes[node->children[0]].profile,
                             &self->nodes[node->children[1]].profile, rng, &node->path,
                             &node->profile);
        carry_up(node);
    }
    return sum;
}

/* Returns whether the window has gaps. */
static bool read_window(window_scratch *self, const markov_chain *source, window at)
{
    const alignment *columns = &source->state.alignment;
    bool gapped = false;
    for (int r = 0; r < columns->rows; r++) {
        read_leaf(&self->nodes[r], alignment_row(columns, r),
                  source->target->family->sequences[r].masks, at);
        gapped |= self->nodes[r].profile.width < at.width;
    }
    self->merger.at_start = at.start == 0;
    self->merger.at_end = at.start + at.width == columns->columns;
    return gapped;
}

static void write_proposal(const window_scratch *self, markov_chain *to, window old, int width)
{
    const state *now = &to->state;
    const int end = old.start + old.width;
    const int shift = width - old.width;
    to->proposal.alignment.columns = now->alignment.columns + shift;
    for (int r = 0; r < now->alignment.rows; r++) {
        const int16_t *from = alignment_row(&now->alignment, r);
        int16_t *row = alignment_row(&to->proposal.alignment, r);
        memcpy(row, from, sizeof *row * old.start);
        for (int c = 0, position = self->nodes[r].first; c < width; c++)
            row[old.start + c] = (int16_t)(self->nodes[r].filled >> c & 1 ? position++ : GAP);
        memcpy(row + end + shift, from + end, sizeof *row * (now->alignment.columns - end));
    }
    int *place = to->scratch;
    for (int c = 0; c < now->structure.length; c++)
        place[c] = c < end ? c : c + shift;
    structure_carry(&now->structure, place, to->proposal.alignment.columns,
                    &to->proposal.structure);
}

/* A window starts at a random column and takes each further one with probability `go_on`, until
 * it is full or meets a pair or the end. */
static bool can_grow(const structure *pairs, window at)
{
    const int next = at.start + at.width;
    return at.width < MAX_PROFILE && next < pairs->length && pairs->partner[next] == UNPAIRED;
}

static double log_window_chance(const state *in, window at, bool gapped, double go_on)
{
    const double stop = can_grow(&in->structure, at) ? 1 - go_on : 1;
    return (at.width - 1) * log(go_on) +
           log(stop * (gapped ? 1 : GAPLESS_SHARE) / in->alignment.columns);
}

static void propose(markov_chain *self, move_slot *slot)
{
    window_scratch *scratch = slot->scratch;
    const state *now = &self->state;
    const double go_on = (1 + slot->step) / (2 + slot->step);
    window old = {random_below(self->rng, now->alignment.columns), 0};
    while (can_grow(&now->structure, old) && (old.width == 0 || random_unit(self->rng) < go_on))
        old.width++;
    if (old.width == 0)
        return;
    const bool was_gapped = read_window(scratch, self, old);
    if (!was_gapped && random_unit(self->rng) > GAPLESS_SHARE)
        return;

    read_paths(scratch);
    const double log_forth = merge_upward(scratch, self->rng);
    const window new = {old.start, scratch->nodes[scratch->node_count - 1].path.width};
    if (!(log_forth > -INFINITY) ||
        now->alignment.columns + new.width - old.width > self->target->max_columns) {
        chain_accept(self, slot, -INFINITY, 0);
        return;
    }
    if (!spread_paths(scratch)) {
        chain_accept(self, slot, 0, 0);
        return;
    }
    write_proposal(scratch, self, old, new.width);
    bool gapped = false;
    for (int r = 0; r < now->alignment.rows; r++)
        gapped |= scratch->nodes[r].profile.width < new.width;

    read_window(scratch, self, old);
    read_paths(scratch);
    const double log_back = merge_upward(scratch, NULL);
    chain_propose(self, slot, PART_ALIGNMENT,
                  log_back + log_window_chance(&self->proposal, new, gapped, go_on) - log_forth -
                      log_window_chance(now, old, was_gapped, go_on));
}

/* Against a column without gaps. Profiles know no links, so round numbers stand in for their gaps.
 */
static double gap_score(const alignment_scores *scores, unsigned events)
{
    const double of_links = (events & (GAP_OPENS | GAP_GOES_ON) ? -0.5 : 0) +
                            (events & GAP_CLOSES ? -2 : 0) +
                            (events & GAP_OPENS ? (events & GAP_GOES_ON ? -2 : -3) : 0);
    return scores->columns[events] - scores->columns[0] + (scores->link_count > 0 ? of_links : 0);
}

static void sweep(markov_chain *self, move_slot *slot)
{
    window_scratch *scratch = slot->scratch;
    const double power = min_real(self->beta, 1);
    for (unsigned events = 0; events < GAP_EVENT_SETS; events++) {
        const double weight = gap_score(&self->target->alignment_scores, events);
        scratch->gap_factors[0][events] = exp(power * CLADE_GAP_POWER * weight);
        scratch->gap_factors[1][events] = exp(power * weight);
    }
    scratch->merger.match_power = (float)min_real(power * self->likelihood_weight, 1);
    root_tree(scratch, &self->state.tree, random_below(self->rng, self->state.tree.edge_count));

    const double usual = 1 + (double)self->target->family->longest / COLUMNS_A_WINDOW;
    for (int left = chain_proposal_count(self, slot, usual); left > 0 && chain_goes_on(self);
         left--)
        propose(self, slot);
}

static void *prepare(const target *posterior, pool *memory)
{
    window_scratch *scratch = POOL_NEW(memory, window_scratch, 1);
    if (scratch == NULL)
        return NULL;
    scratch->node_count = 2 * posterior->family->count - 1;
    scratch->nodes = POOL_NEW(memory, window_node, scratch->node_count);
    scratch->order = POOL_NEW(memory, tree_step, scratch->node_count);
    return scratch;
}

const move window_move = {
    .name = "window",
    .changes = PART_ALIGNMENT,
    .cost = 0.12,
    .first_step = 6,
    .max_step = 12,
    .prepare = prepare,
    .sweep = sweep,
};
