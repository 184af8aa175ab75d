#include "summary/placement.h"

#include <string.h>

#include "align/pairwise/distances.h"
#include "core/numbers.h"
#include "io/byte_buffer.h"
#include "screen/profile_align.h"
#include "summary/summary_parts.h"

/* A row's host counts this many times more in its profile, since it has the same peculiarities. */
static const double HOST_WEIGHT = 1.0;
static const double LEAST_PROBABILITY = 0.005;

typedef struct {
    const summary *core;
    const selection *families;
    const summary_options *options;
    profile profile;
    profile_row *rows; /* by member: its path through the core's columns */
    double *distances; /* by member: from its host */
    int *core_column;  /* by column of a fixed alignment: the core's, or GAP; else null */
    summary *members;
} placement;

static int host_of(const placement *self, int member)
{
    return self->families->members.row_of[selection_screened(self->families, member)->host];
}

/* The consensus pairs, as stacks that run on across the columns of rare insertions. */
static void find_stacks(const summary *core, profile *out)
{
    const structure *pairs = &core->consensus;
    column_stack *stack = NULL;
    for (int c = 0; c < pairs->length; c++) {
        const int d = pairs->partner[c];
        if (d < c)
            continue;
        bool goes_on =
            stack != NULL && stack->length < LONGEST_STACK && d < stack->right[stack->length - 1];
        for (int k = goes_on ? stack->left[stack->length - 1] + 1 : c; k < c; k++)
            goes_on &= !core->family_columns[k];
        for (int k = d + 1; goes_on && k < stack->right[stack->length - 1]; k++)
            goes_on &= !core->family_columns[k];
        if (!goes_on)
            stack = &out->stacks[out->stack_count++];
        stack->left[stack->length] = c;
        stack->right[stack->length] = d;
        stack->probability[stack->length++] = pair_probability(&core->column_pairs, c, d);
    }
}

static void make_profile(placement *self, pool *memory)
{
    const summary *core = self->core;
    const int columns = core->alignment.columns, count = core->family->count;
    self->profile = (profile){columns, POOL_NEW(memory, column_counts, columns), .anchoring = 0.5,
                              .stacks = POOL_NEW(memory, column_stack, columns / 2)};
    profile_row *rows = POOL_NEW(memory, profile_row, count);
    for (int r = 0; r < count && !memory->failed; r++)
        rows[r] = self->rows[selection_member(self->families, r)];
    if (!memory->failed)
        profile_count(&self->profile, rows, count, memory);
    if (!memory->failed)
        find_stacks(core, &self->profile);
}

/* A row of a fixed alignment has its matches for certain. */
static void match_as_given(const placement *self, profile_aligner *aligner, int member)
{
    const profile_row *row = &self->rows[member];
    const int *given = selection_screened(self->families, member)->column;
    for (int i = 0; i < row->sequence->length; i++)
        row->column[i] = self->core_column[given[i]];
    profile_take_path(aligner, row, self->profile.columns);
}

static void match_by_bases(const placement *self, profile_aligner *aligner, int member,
                           pool *scratch)
{
    profile_row *row = &self->rows[member];
    profile tilted = self->profile;
    tilted.counts = POOL_NEW(scratch, column_counts, tilted.columns);
    if (tilted.counts == NULL)
        return;
    memcpy(tilted.counts, self->profile.counts, sizeof *tilted.counts * (size_t)tilted.columns);
    profile_add(&tilted, &self->rows[host_of(self, member)], HOST_WEIGHT);
    profile_align(aligner, &tilted, row->sequence);
    profile_best_path(aligner, row->column);
}

/* A residue without a column is as sure as it is to match none. --gap-factor G asks for odds of G.
 */
static void judge_path(const placement *self, const sparse_matrix *matches, const profile_row *row,
                       float *confidence)
{
    for (int i = 0; i < row->sequence->length; i++)
        confidence[i] = 1;
    for (int k = 0; k < sparse_entries(matches); k++)
        confidence[matches->column[k]] -= matches->value[k];
    for (int i = 0; i < row->sequence->length; i++) {
        const float matched = row->column[i] != GAP ? sparse_at(matches, row->column[i], i) : 0;
        if (matched < self->options->gap_factor * (1 - matched))
            row->column[i] = GAP;
        confidence[i] = row->column[i] != GAP ? matched : fmaxf(confidence[i], 0);
    }
}

static pair_matrix pairs_through(const placement *self, profile_aligner *aligner, int length,
                                 pool *scratch, pool *memory)
{
    const pair_matrix *columns = &self->core->column_pairs;
    const sparse_matrix *matches = &aligner->matches;
    const row_span shared = self->core->shared_columns;
    byte_buffer found = {0};
    bf_error ignored; /* it can only be memory */
    for (const pair_entry *pair = columns->entries; pair < columns->entries + columns->count;
         pair++) {
        if (pair->i < shared.first || pair->j > shared.last)
            continue;
        for (int a = matches->start[pair->i]; a < matches->start[pair->i + 1]; a++) {
            for (int b = matches->start[pair->j]; b < matches->start[pair->j + 1]; b++) {
                const pair_entry own = {matches->column[a], matches->column[b],
                                        pair->probability * matches->value[a] * matches->value[b]};
                if (own.i < own.j && own.probability > LEAST_PROBABILITY / 4)
                    scratch->failed |= buffer_add(&found, &own, sizeof own, &ignored) != BF_OK;
            }
        }
    }
    pair_matrix all = {length, (int)(found.size / sizeof(pair_entry)),
                       .entries = (pair_entry *)found.bytes};
    if (all.count > 0)
        pairs_add_up(&all);
    int count = 0;
    for (int k = 0; k < all.count; k++)
        if (all.entries[k].probability >= LEAST_PROBABILITY)
            all.entries[count++] = (pair_entry){all.entries[k].i, all.entries[k].j,
                                                min_real(all.entries[k].probability, 1)};
    const pair_matrix kept = {length, count, .entries = POOL_NEW(memory, pair_entry, count)};
    if (count > 0 && kept.entries != NULL)
        memcpy(kept.entries, all.entries, sizeof *all.entries * (size_t)count);
    buffer_free(&found);
    return kept;
}

/* The pairs of a consensus that a row can form, and that stack. */
static void project_fold(const structure *consensus, const profile_row *row,
                         const pair_matrix *pairs, int *position_of, structure *out)
{
    const uint8_t *masks = row->sequence->masks;
    for (int c = 0; c < consensus->length; c++)
        position_of[c] = GAP;
    for (int i = 0; i < row->sequence->length; i++)
        if (row->column[i] != GAP)
            position_of[row->column[i]] = i;
    structure_carry(consensus, position_of, row->sequence->length, out);
    for (int i = 0; i < out->length; i++)
        if (out->partner[i] > i && !masks_can_pair(masks[i], masks[out->partner[i]]))
            structure_unpair(out, i);
    open_lone_pairs(&(pair_choice){.pairs = pairs}, out);
}

static double distance_between(const profile_row *a, const profile_row *b, int columns,
                               pool *scratch)
{
    uint8_t *bases = POOL_NEW(scratch, uint8_t, 2 * columns);
    if (bases == NULL)
        return 0;
    profile_row_bases(a, NULL, columns, bases);
    profile_row_bases(b, NULL, columns, bases + columns);
    int faced = 0;
    for (int c = 0; c < columns; c++)
        faced += bases[c] < BASES && bases[columns + c] < BASES;
    return distance_of_identity((double)bases_in_common(bases, bases + columns, columns) /
                                max_int(faced, 1));
}

/* Gives a placed member its pairs and structures. */
static void fold_member(const placement *self, profile_aligner *aligner, int m, pool *scratch,
                        pool *memory)
{
    const summary *core = self->core, *members = self->members;
    const profile_row *row = &self->rows[m];
    const int length = row->sequence->length;
    const pair_matrix pairs =
        pairs_through(self, aligner, length, scratch, members->pairs != NULL ? memory : scratch);
    if (members->pairs != NULL)
        members->pairs[m] = pairs;
    bf_error ignored; /* it can only be memory */
    structure *const lists[] = {members->structures, members->nested};
    for (int nested = 0; nested < 2 && !scratch->failed && !memory->failed; nested++)
        if (lists[nested] != NULL)
            memory->failed |=
                sequence_structure(row->sequence, &pairs, knowledge_of(NULL, m), self->options,
                                   nested, memory, &lists[nested][m], &ignored) != BF_OK;
    int *position_of = POOL_NEW(scratch, int, self->profile.columns);
    for (int f = 0; f < core->fold_count && core->fold_count > 1 && position_of != NULL; f++)
        if (structure_in_pool(&members->folds[f].structures[m], length, memory))
            project_fold(&core->folds[f].consensus, row, &pairs, position_of,
                         &members->folds[f].structures[m]);
}

static void place_member(void *context, profile_aligner *aligner, int m, pool *memory)
{
    const placement *self = context;
    const profile_row *row = &self->rows[m];
    if (host_of(self, m) == m)
        return;
    pool scratch = {0};
    float **confidences = self->members->confidence;
    float *confidence =
        POOL_NEW(confidences != NULL ? memory : &scratch, float, row->sequence->length);
    if (self->core_column != NULL)
        match_as_given(self, aligner, m);
    else
        match_by_bases(self, aligner, m, &scratch);
    if (confidence != NULL && !scratch.failed && !aligner->memory.failed) {
        judge_path(self, &aligner->matches, row, confidence);
        fold_member(self, aligner, m, &scratch, memory);
        self->distances[m] =
            distance_between(row, &self->rows[host_of(self, m)], self->profile.columns, &scratch);
    }
    if (confidences != NULL)
        confidences[m] = confidence;
    memory->failed |= scratch.failed;
    pool_free(&scratch);
}

/* Gives *members its lists, and puts in what the core has of the sampled members. */
static void take_sampled(placement *self)
{
    const summary *core = self->core;
    summary *members = self->members;
    pool *memory = &members->memory;
    const int count = members->family->count;
    members->structures = POOL_NEW(memory, structure, count);
    members->nested = core->nested != NULL ? POOL_NEW(memory, structure, count) : NULL;
    members->pairs = core->pairs != NULL ? POOL_NEW(memory, pair_matrix, count) : NULL;
    members->confidence = core->confidence != NULL ? POOL_NEW(memory, float *, count) : NULL;
    members->folds = POOL_NEW(memory, rival_fold, core->fold_count);
    for (int f = 0; f < core->fold_count && !memory->failed; f++)
        members->folds[members->fold_count++] =
            (rival_fold){core->folds[f].probability,
                         .structures = core->fold_count > 1 ? POOL_NEW(memory, structure, count)
                                                            : members->structures};
    for (int r = 0; r < core->family->count && !memory->failed; r++) {
        const int m = selection_member(self->families, r);
        alignment_find_columns(&core->alignment, r, self->rows[m].column);
        members->structures[m] = core->structures[r];
        if (core->nested != NULL)
            members->nested[m] = core->nested[r];
        if (core->pairs != NULL)
            members->pairs[m] = core->pairs[r];
        if (core->confidence != NULL)
            members->confidence[m] = core->confidence[r];
        for (int f = 0; f < core->fold_count; f++)
            members->folds[f].structures[m] = core->folds[f].structures[r];
    }
}

/* A fixed alignment has columns that only placed members fill. */
static void map_fixed_columns(placement *self, int *new_column, pool *memory)
{
    const selection *families = self->families;
    self->core_column = POOL_NEW(memory, int, families->screening->columns);
    if (self->core_column == NULL)
        return;
    memset(self->core_column, GAP, sizeof(int) * (size_t)families->screening->columns);
    for (int r = 0; r < families->core.part.count; r++) {
        const profile_row *row = &self->rows[selection_member(families, r)];
        const int *given = selection_screened(families, selection_member(families, r))->column;
        for (int i = 0; i < row->sequence->length; i++) {
            self->core_column[given[i]] = row->column[i];
            new_column[row->column[i]] = given[i];
        }
    }
}

/* The slot for a run of residues without a column. Slot c lies before column c. A
 * row's unaligned ends go outside all columns. */
static int slot_of_run(const profile_row *row, int first, int end, int columns)
{
    return first == 0 && end < row->sequence->length ? 0
           : end == row->sequence->length            ? columns
                                                     : row->column[first - 1] + 1;
}

static int end_of_run(const profile_row *row, int i)
{
    while (i < row->sequence->length && row->column[i] == GAP)
        i++;
    return i;
}

/* Makes room for the placed members' insertions, which share columns, and moves all paths to the
 * new columns. Returns their number. `new_column` is zero, and has room for one more. */
static int make_room(const placement *self, int *new_column)
{
    const int columns = self->core->alignment.columns, count = self->members->family->count;
    for (const profile_row *row = self->rows; row < self->rows + count; row++) {
        for (int i = 0, end; i < row->sequence->length; i = end + 1) {
            end = end_of_run(row, i);
            int *width = end > i ? &new_column[slot_of_run(row, i, end, columns)] : new_column;
            *width = max_int(*width, end - i);
        }
    }
    for (int c = 1; c <= columns; c++)
        new_column[c] += new_column[c - 1] + 1;
    for (const profile_row *row = self->rows; row < self->rows + count; row++) {
        for (int i = 0, next = 0; i < row->sequence->length; i++) {
            if (row->column[i] != GAP)
                next = new_column[row->column[i]];
            else if (end_of_run(row, i) == row->sequence->length)
                next = max_int(next, new_column[columns - 1] + 1);
            else if (i == 0)
                next = new_column[0] - end_of_run(row, 0);
            row->column[i] = next++;
        }
    }
    return new_column[columns];
}

static bf_status lay_out(const placement *self, int *new_column, bf_error *err)
{
    summary *members = self->members;
    const bool is_fixed = self->core_column != NULL;
    const int width = is_fixed ? self->families->screening->columns : make_room(self, new_column);
    const bf_status status =
        alignment_init(&members->alignment, members->family->count, width, err);
    if (status != BF_OK)
        return status;
    members->alignment.columns = width;
    for (int m = 0; m < members->family->count; m++) {
        const int *column =
            is_fixed ? selection_screened(self->families, m)->column : self->rows[m].column;
        alignment_place_residues(&members->alignment, m, column, self->rows[m].sequence->length);
    }
    const bf_status carried = summary_carry_columns(self->core, new_column, members, err);
    if (is_fixed)
        members->shared_columns = (row_span){0, width - 1};
    return carried;
}

/* A host's leaf becomes the node at which its guests join it: half their mean distance up its edge,
 * if that is long enough. */
static void place_in_tree(const placement *self, pool *scratch)
{
    const clade_tree *from = &self->core->tree;
    const int count = self->members->family->count;
    clade *nodes = POOL_NEW(&self->members->memory, clade, from->count + count);
    struct {
        int guests, node;
        double distance, height;
    } *hosts = pool_alloc(scratch, (size_t)count, sizeof *hosts);
    if (nodes == NULL || hosts == NULL)
        return;
    for (int m = 0; m < count; m++) {
        hosts[host_of(self, m)].guests += host_of(self, m) != m;
        hosts[host_of(self, m)].distance += self->distances[m];
    }
    int used = from->count;
    for (int k = 0; k < from->count; k++) {
        nodes[k] = from->nodes[k];
        if (nodes[k].sequence < 0)
            continue;
        const int m = nodes[k].sequence = selection_member(self->families, nodes[k].sequence);
        if (hosts[m].guests == 0)
            continue;
        hosts[m].node = k;
        hosts[m].height = min_real(hosts[m].distance / hosts[m].guests / 2, nodes[k].length);
        nodes[k] = (clade){nodes[k].parent, -1, nodes[k].length - hosts[m].height, NAN};
        nodes[used++] = (clade){k, m, hosts[m].height, 1};
    }
    for (int m = 0; m < count; m++) {
        const int host = host_of(self, m);
        if (host != m)
            nodes[used++] = (clade){hosts[host].node, m,
                                    max_real(self->distances[m] - hosts[host].height, 0), NAN};
    }
    self->members->tree = (clade_tree){used, nodes};
}

bf_status summary_place(summary *core, const selection *families, const summary_options *options,
                        workers crew, summary *members, bf_error *err)
{
    const family *all = &families->members.part;
    *members = (summary){.family = all,
                         .samples = core->samples,
                         .sampled = core->sampled,
                         .splits = core->splits,
                         .split_count = core->split_count};
    pool_adopt(&members->memory, &core->memory);
    pool memory = {0};
    placement self = {core,
                      families,
                      options,
                      .rows = POOL_NEW(&memory, profile_row, all->count),
                      .distances = POOL_NEW(&memory, double, all->count),
                      .members = members};
    int *new_column = POOL_NEW(&memory, int, core->alignment.columns + 1);
    int *paths = POOL_NEW(&memory, int, all->residues);
    for (int m = 0; m < all->count && !memory.failed; paths += all->sequences[m++].length)
        self.rows[m] = (profile_row){&all->sequences[m], paths, 0};
    if (!memory.failed)
        take_sampled(&self);
    memory.failed |= members->memory.failed;
    const bool has_guests = all->count > core->family->count;
    if (!memory.failed && has_guests)
        make_profile(&self, &memory);
    if (!memory.failed && families->screening->effect == SCREENING_KEEPS_ROWS)
        map_fixed_columns(&self, new_column, &memory);
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    if (status == BF_OK && has_guests)
        status = profile_align_each(all->count, max_int(all->longest, core->alignment.columns),
                                    crew, place_member, &self, &members->memory, err);
    if (status == BF_OK)
        status = lay_out(&self, new_column, err);
    if (status == BF_OK && core->tree.count > 0)
        place_in_tree(&self, &memory);
    memory.failed |= members->memory.failed;
    return pool_finish(&memory, status, err);
}
