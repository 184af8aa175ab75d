#include "summary/expansion.h"

#include "core/alphabet.h"
#include "core/flank_order.h"
#include "summary/summary_parts.h"

typedef struct {
    const embedding *map;
    const summary *from;
    summary *to;
    int *new_column;
    int *new_position; /* for the sequence at hand, by position of its stand-in */
} expansion;

/* Sets `new_position`, and returns the stand-in. */
static int turn_to(const expansion *self, int s)
{
    const int stand_in = self->map->stand_in[s];
    for (int i = 0; stand_in >= 0 && i < self->map->part.sequences[stand_in].length; i++)
        self->new_position[i] = GAP;
    for (int i = 0; stand_in >= 0 && i < self->map->whole->sequences[s].length; i++)
        if (self->map->position[s][i] != GAP)
            self->new_position[self->map->position[s][i]] = i;
    return stand_in;
}

/* `from` may be null. */
static pair_matrix carry_pairs(const pair_matrix *from, const int *new_site, int length,
                               pool *memory)
{
    const int count = from != NULL ? from->count : 0;
    pair_matrix pairs = {.length = length, .entries = POOL_NEW(memory, pair_entry, count)};
    for (int k = 0; k < count && !memory->failed; k++) {
        const pair_entry pair = from->entries[k];
        if (new_site[pair.i] != GAP && new_site[pair.j] != GAP)
            pairs.entries[pairs.count++] =
                (pair_entry){new_site[pair.i], new_site[pair.j], pair.probability};
    }
    return pairs;
}

static void expand_pairs(const expansion *self)
{
    const family *sequences = self->map->whole;
    pool *memory = &self->to->memory;
    self->to->pairs = POOL_NEW(memory, pair_matrix, sequences->count);
    for (int s = 0; s < sequences->count && !memory->failed; s++) {
        const int stand_in = turn_to(self, s);
        self->to->pairs[s] =
            carry_pairs(stand_in >= 0 ? &self->from->pairs[stand_in] : NULL, self->new_position,
                        sequences->sequences[s].length, memory);
    }
    self->to->column_pairs = carry_pairs(&self->from->column_pairs, self->new_column,
                                         self->to->alignment.columns, memory);
}

/* A near copy loses the pairs that its own bases cannot form. Null for null. */
static structure *expand_structures(const expansion *self, const structure *from)
{
    const family *sequences = self->map->whole;
    pool *memory = &self->to->memory;
    structure *structures = from != NULL ? POOL_NEW(memory, structure, sequences->count) : NULL;
    for (int s = 0; structures != NULL && s < sequences->count; s++) {
        const sequence *own = &sequences->sequences[s];
        const int stand_in = turn_to(self, s);
        structure *pairs = &structures[s];
        if (!structure_in_pool(pairs, own->length, memory) || stand_in < 0)
            continue;
        structure_carry(&from[stand_in], self->new_position, own->length, pairs);
        for (int i = 0; i < own->length && self->map->origin[stand_in] != s; i++)
            if (pairs->partner[i] > i &&
                !masks_can_pair(own->masks[i], own->masks[pairs->partner[i]]))
                structure_unpair(pairs, i);
        if (self->map->origin[stand_in] != s)
            open_lone_pairs(NULL, pairs);
    }
    return structures;
}

/* Residues that were not sampled have a confidence of 0. */
static void expand_confidence(const expansion *self)
{
    const family *sequences = self->map->whole;
    pool *memory = &self->to->memory;
    float **confidence = self->to->confidence = POOL_NEW(memory, float *, sequences->count);
    for (int s = 0; s < sequences->count && !memory->failed; s++) {
        const int stand_in = self->map->stand_in[s];
        confidence[s] = POOL_NEW(memory, float, sequences->sequences[s].length);
        for (int i = 0; stand_in >= 0 && i < sequences->sequences[s].length && !memory->failed; i++)
            if (self->map->position[s][i] != GAP)
                confidence[s][i] = self->from->confidence[stand_in][self->map->position[s][i]];
    }
}

static void expand_folds(const expansion *self)
{
    summary *to = self->to;
    to->folds = POOL_NEW(&to->memory, rival_fold, self->from->fold_count);
    for (; to->fold_count < self->from->fold_count && !to->memory.failed; to->fold_count++) {
        const rival_fold *old = &self->from->folds[to->fold_count];
        rival_fold *fold = &to->folds[to->fold_count];
        *fold =
            (rival_fold){old->probability, .structures = expand_structures(self, old->structures)};
        if (structure_in_pool(&fold->consensus, to->alignment.columns, &to->memory))
            structure_carry(&old->consensus, self->new_column, to->alignment.columns,
                            &fold->consensus);
    }
}

/* Moves the flanks and outliers of the new alignment, and sets `new_column` to match. */
static void arrange_columns(const expansion *self, row_span kept)
{
    summary *to = self->to;
    int *new_column = self->new_column;
    pool scratch = {0};
    structure_carry(&self->from->consensus, new_column, to->alignment.columns, &to->consensus);
    const row_span shared = {new_column[kept.first], new_column[kept.last]};
    const int *place = order_flanks(&to->alignment, shared, &to->consensus, &scratch);
    for (int c = kept.first; c <= kept.last && place != NULL; c++)
        new_column[c] = place[new_column[c]];
    to->memory.failed |= scratch.failed;
    pool_free(&scratch);
}

/* Sets `new_column`, which is null if there was no memory for it. */
static bf_status expand_rows(const embedding *map, const summary *from, row_span kept,
                             column_use use, int *new_column, summary *to, bf_error *err)
{
    const expansion self = {map, from, to, new_column,
                            POOL_NEW(&to->memory, int, map->part.longest)};
    bf_status status = to->memory.failed || new_column == NULL
                           ? error_memory(err)
                           : embedding_expand_alignment(map, &from->alignment, kept, use,
                                                        &to->alignment, self.new_column, err);
    const int width = to->alignment.columns;
    if (status == BF_OK)
        status = structure_init(&to->consensus, width, width, err);
    if (status != BF_OK)
        return status;
    if (use == COLUMNS_APART)
        arrange_columns(&self, kept);
    to->shared_columns = (row_span){self.new_column[from->shared_columns.first],
                                    self.new_column[from->shared_columns.last]};
    structure_carry(&from->consensus, self.new_column, width, &to->consensus);
    to->family_columns = POOL_NEW(&to->memory, bool, width);
    for (int c = kept.first; c <= kept.last && !to->memory.failed; c++)
        to->family_columns[self.new_column[c]] = from->family_columns[c];
    to->structures = expand_structures(&self, from->structures);
    to->nested = expand_structures(&self, from->nested);
    if (from->pairs != NULL)
        expand_pairs(&self);
    if (from->confidence != NULL)
        expand_confidence(&self);
    expand_folds(&self);
    return to->memory.failed ? error_memory(err) : BF_OK;
}

/* The edge of one sequence. Its side is the one without sequence 0. */
static tree_split leaf_split(int s, int count, double length, uint64_t *side)
{
    for (int other = 1; other < count; other++)
        if ((other == s) != (s == 0))
            side[other / 64] |= UINT64_C(1) << other % 64;
    return (tree_split){side, s == 0 ? count - 1 : 1, 1, length};
}

/* Outliers hang from the top of the tree, which is next to the first member. */
static void expand_trees(const summary *from, const embedding *members, summary *to)
{
    const int count = members->whole->count, words = (count + 63) / 64;
    const int outliers = count - members->part.count;
    clade *nodes = POOL_NEW(&to->memory, clade, from->tree.count + outliers);
    to->splits = POOL_NEW(&to->memory, tree_split, from->split_count + outliers + 1);
    uint64_t *side =
        POOL_NEW(&to->memory, uint64_t, (size_t)(from->split_count + outliers + 1) * words);
    if (to->memory.failed)
        return;
    to->tree = (clade_tree){from->tree.count, nodes};
    for (int k = 0; k < from->tree.count; k++) {
        nodes[k] = from->tree.nodes[k];
        nodes[k].sequence = nodes[k].sequence >= 0 ? members->origin[nodes[k].sequence] : -1;
    }
    for (int s = 0; s < count; s++) {
        if (members->stand_in[s] >= 0)
            continue;
        nodes[to->tree.count++] = (clade){0, s, UNRELATED_EDGE, 1};
        to->splits[to->split_count++] = leaf_split(s, count, UNRELATED_EDGE, side);
        side += words;
    }
    for (const tree_split *old = from->splits; old < from->splits + from->split_count;
         old++, side += words) {
        if (old->size == members->part.count - 1 && outliers > 0) {
            /* Two members share one edge, which the outliers divide. */
            const bool shared = members->part.count == 2;
            for (int m = 0; m <= shared; m++)
                to->splits[to->split_count++] = leaf_split(
                    members->origin[m], count, old->length / (1 + shared), side + m * words);
            continue;
        }
        for (int m = 0; m < members->part.count; m++)
            side[members->origin[m] / 64] |= (uint64_t)side_has(old->side, m)
                                             << members->origin[m] % 64;
        to->splits[to->split_count++] =
            (tree_split){side, old->size, old->probability, old->length};
    }
}

static void copy_trees(const summary *from, int leaves, summary *to)
{
    pool scratch = {0};
    int *same = POOL_NEW(&scratch, int, leaves);
    for (int s = 0; same != NULL && s < leaves; s++)
        same[s] = s;
    to->memory.failed |= scratch.failed;
    const embedding identity = {
        .whole = to->family, .part.count = leaves, .origin = same, .stand_in = same};
    if (same != NULL)
        expand_trees(from, &identity, to);
    pool_free(&scratch);
}

bf_status summary_expand(const summary *core, const reduction *families, summary *members,
                         summary *input, bf_error *err)
{
    *members = (summary){.family = families->core.whole, .samples = core->samples};
    *input = (summary){.family = families->members.whole, .samples = core->samples};
    bf_status status = expand_rows(
        &families->core, core, (row_span){0, core->alignment.columns - 1}, COLUMNS_SHARED,
        POOL_NEW(&members->memory, int, core->alignment.columns), members, err);
    if (status != BF_OK)
        return status;
    members->input_column = POOL_NEW(&members->memory, int, members->alignment.columns);
    status = expand_rows(&families->members, members, members->shared_columns, COLUMNS_APART,
                         members->input_column, input, err);
    if (status != BF_OK)
        return status;
    const int count = members->family->count;
    members->first_position = POOL_NEW(&members->memory, int, count);
    members->input_length = POOL_NEW(&members->memory, int, count);
    for (int m = 0; m < count && !members->memory.failed; m++) {
        members->first_position[m] = reduction_offset(families, m);
        members->input_length[m] = input->family->sequences[families->members.origin[m]].length;
    }
    if (core->tree.count > 0) {
        copy_trees(core, count, members);
        expand_trees(core, &families->members, input);
    }
    return members->memory.failed || input->memory.failed ? error_memory(err) : BF_OK;
}
