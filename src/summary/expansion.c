#include "summary/expansion.h"

#include "core/flank_order.h"
#include "core/numbers.h"
#include "summary/placement.h"
#include "summary/summary_parts.h"

static pair_matrix carry_pairs(const pair_matrix *from, const int *new_site, int length,
                               pool *memory)
{
    pair_matrix pairs = {.length = length, .entries = POOL_NEW(memory, pair_entry, from->count)};
    for (int k = 0; k < from->count && !memory->failed; k++) {
        const pair_entry pair = from->entries[k];
        if (new_site[pair.i] != GAP && new_site[pair.j] != GAP)
            pairs.entries[pairs.count++] =
                (pair_entry){new_site[pair.i], new_site[pair.j], pair.probability};
    }
    return pairs;
}

bf_status summary_carry_columns(const summary *from, const int *new_column, summary *to,
                                bf_error *err)
{
    const int width = to->alignment.columns;
    const bf_status status = structure_init(&to->consensus, width, width, err);
    if (status != BF_OK)
        return status;
    structure_carry(&from->consensus, new_column, width, &to->consensus);
    to->column_pairs = carry_pairs(&from->column_pairs, new_column, width, &to->memory);
    to->family_columns = POOL_NEW(&to->memory, bool, width);
    to->shared_columns = (row_span){width - 1, 0};
    for (int c = from->shared_columns.first; c <= from->shared_columns.last && !to->memory.failed;
         c++) {
        if (new_column[c] == GAP)
            continue;
        to->family_columns[new_column[c]] = from->family_columns[c];
        to->shared_columns =
            (row_span){min_int(to->shared_columns.first, new_column[c]), new_column[c]};
    }
    for (int f = 0; f < to->fold_count; f++)
        if (structure_in_pool(&to->folds[f].consensus, width, &to->memory))
            structure_carry(&from->folds[f].consensus, new_column, width, &to->folds[f].consensus);
    return to->memory.failed ? error_memory(err) : BF_OK;
}

typedef struct {
    const embedding *map;
    const summary *from;
    summary *to;
    int *counting; /* 0, 1, 2, ...: from a member's start on, the new place of each residue */
} expansion;

/* The member that holds all of sequence s as it is, and whose parts can be borrowed; or NO_ROW. */
static int whole_row(const expansion *self, int s)
{
    const int m = embedding_forward_row(self->map, s);
    return m != NO_ROW &&
                   self->map->part.sequences[m].length == self->map->whole->sequences[s].length
               ? m
               : NO_ROW;
}

/* Null for null. */
static structure *expand_structures(const expansion *self, const structure *from)
{
    const family *sequences = self->map->whole;
    pool *memory = &self->to->memory;
    structure *structures = from != NULL ? POOL_NEW(memory, structure, sequences->count) : NULL;
    for (int s = 0; structures != NULL && s < sequences->count; s++) {
        const int m = embedding_forward_row(self->map, s), length = sequences->sequences[s].length;
        if (whole_row(self, s) != NO_ROW)
            structures[s] = from[m];
        else if (structure_in_pool(&structures[s], length, memory) && m != NO_ROW)
            structure_carry(&from[m], self->counting + self->map->origin[m].from, length,
                            &structures[s]);
    }
    return structures;
}

/* Residues outside the members have a confidence of 0. */
static void expand_probabilities(const expansion *self)
{
    const family *sequences = self->map->whole;
    const summary *from = self->from;
    pool *memory = &self->to->memory;
    pair_matrix *pairs = self->to->pairs = POOL_NEW(memory, pair_matrix, sequences->count);
    float **confidence = self->to->confidence = POOL_NEW(memory, float *, sequences->count);
    for (int s = 0; s < sequences->count && !memory->failed; s++) {
        const int m = embedding_forward_row(self->map, s), length = sequences->sequences[s].length;
        if (whole_row(self, s) != NO_ROW) {
            pairs[s] = from->pairs[m];
            confidence[s] = from->confidence[m];
            continue;
        }
        const excerpt origin = m != NO_ROW ? self->map->origin[m] : (excerpt){0};
        pairs[s] = carry_pairs(m != NO_ROW ? &from->pairs[m] : &(pair_matrix){0},
                               self->counting + origin.from, length, memory);
        confidence[s] = POOL_NEW(memory, float, length);
        for (int i = origin.from; i < origin.to && !memory->failed; i++)
            confidence[s][i] = from->confidence[m][i - origin.from];
    }
}

/* Outliers hang from the top of the tree, which is next to the first member. */
static void expand_tree(const expansion *self)
{
    const clade_tree *from = &self->from->tree;
    const int count = self->map->whole->count;
    clade *nodes = POOL_NEW(&self->to->memory, clade, from->count + count - self->map->part.count);
    if (nodes == NULL)
        return;
    int used = 0;
    for (; used < from->count; used++) {
        nodes[used] = from->nodes[used];
        if (nodes[used].sequence >= 0)
            nodes[used].sequence = self->map->origin[nodes[used].sequence].sequence;
    }
    for (int s = 0; s < count; s++)
        if (self->map->row_of[s] == NO_ROW)
            nodes[used++] = (clade){0, s, UNRELATED_EDGE, 1};
    self->to->tree = (clade_tree){used, nodes};
}

static void expand_rows(const expansion *self)
{
    const summary *from = self->from;
    summary *to = self->to;
    for (int i = 0; i < to->family->longest; i++)
        self->counting[i] = i;
    to->structures = expand_structures(self, from->structures);
    to->nested = expand_structures(self, from->nested);
    if (from->pairs != NULL)
        expand_probabilities(self);
    for (; to->fold_count < from->fold_count; to->fold_count++)
        to->folds[to->fold_count] = (rival_fold){
            from->folds[to->fold_count].probability,
            .structures = expand_structures(self, from->folds[to->fold_count].structures)};
    if (from->tree.count > 0)
        expand_tree(self);
}

/* Moves the flanks and outliers of the input's alignment, and the members' columns to match. */
static void arrange_columns(const summary *members, summary *input)
{
    const int width = input->alignment.columns;
    int *new_column = members->input_column;
    pool scratch = {0};
    structure pairs;
    row_span shared = {width - 1, 0};
    for (int c = 0; c < members->alignment.columns; c++)
        if (new_column[c] != GAP)
            shared = (row_span){min_int(shared.first, new_column[c]), new_column[c]};
    if (structure_in_pool(&pairs, width, &scratch))
        structure_carry(&members->consensus, new_column, width, &pairs);
    const int *place = order_flanks(&input->alignment, shared, &pairs, &scratch);
    for (int c = 0; c < members->alignment.columns && place != NULL; c++)
        new_column[c] = new_column[c] != GAP ? place[new_column[c]] : GAP;
    input->memory.failed |= scratch.failed;
    pool_free(&scratch);
}

bf_status summary_expand(summary *core, const selection *families, const summary_options *options,
                         workers crew, summary *members, summary *input, bf_error *err)
{
    const embedding *map = &families->members;
    *input = (summary){.family = map->whole,
                       .samples = core->samples,
                       .sampled = core->sampled,
                       .splits = core->splits,
                       .split_count = core->split_count};
    bf_status status = summary_place(core, families, options, crew, members, err);
    if (status != BF_OK)
        return status;
    members->origin = map->origin;
    members->input_column = POOL_NEW(&members->memory, int, members->alignment.columns);
    members->first_position = POOL_NEW(&members->memory, int, map->part.count);
    members->input_length = POOL_NEW(&members->memory, int, map->part.count);
    const expansion self = {map, members, input,
                            POOL_NEW(&input->memory, int, map->whole->longest)};
    input->folds = POOL_NEW(&input->memory, rival_fold, members->fold_count);
    if (members->memory.failed || input->memory.failed)
        return error_memory(err);
    for (int m = 0; m < map->part.count; m++) {
        members->first_position[m] = selection_screened(families, m)->from;
        members->input_length[m] = map->whole->sequences[map->origin[m].sequence].length;
    }
    expand_rows(&self);
    status =
        embedding_expand_alignment(map, &members->alignment, members->shared_columns, COLUMNS_APART,
                                   &input->alignment, members->input_column, err);
    if (status != BF_OK)
        return status;
    arrange_columns(members, input);
    return summary_carry_columns(members, members->input_column, input, err);
}
