#include "moves/alignment/realign_matches.h"

#include <string.h>

#include "core/numbers.h"

/* A mover's residue is its base, one-hot, and its pairing profile. */
enum { GROUP_FEATURES = BASES + 1 + PROFILE_SIZE };

/* Only the layout is turned round, since the values change with the weights. */
static int *reverse_layout(const sparse_matrix *from, int columns, sparse_matrix *to, pool *memory)
{
    const int entries = from->start[from->rows];
    int *origin = POOL_NEW(memory, int, entries);
    *to = (sparse_matrix){columns, POOL_NEW(memory, int, columns + 2),
                          POOL_NEW(memory, int16_t, entries), NULL};
    if (memory->failed)
        return NULL;
    for (int k = 0; k < entries; k++)
        to->start[from->column[k] + 2]++;
    for (int j = 2; j <= columns + 1; j++)
        to->start[j] += to->start[j - 1];
    for (int i = 0; i < from->rows; i++) {
        for (int k = from->start[i]; k < from->start[i + 1]; k++) {
            const int place = to->start[from->column[k] + 1]++;
            to->column[place] = (int16_t)i;
            origin[place] = k;
        }
    }
    return origin;
}

void realign_matches_init(realign_matches *self, const target *posterior, pool *memory)
{
    const term_context *links = target_term(posterior, &link_term);
    const size_t items = (size_t)posterior->max_columns + 3 * FLOAT_BLOCK;
    const size_t groups = (size_t)min_int(posterior->family->count, MAX_CROSSING_LINKS);
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->message_width = BASES * posterior->model->substitution.rates;
    self->keeper_messages = POOL_NEW(memory, float, items * self->message_width);
    self->mover_messages = POOL_NEW(memory, float, items * self->message_width);
    self->message_table = POOL_NEW(memory, float, items * self->message_width);
    self->feature_table = POOL_NEW(memory, float, items *groups *GROUP_FEATURES);
    self->keeper_features = POOL_NEW(memory, float, items *groups *GROUP_FEATURES);
    self->longest = posterior->family->longest;
    self->item_of_position = POOL_NEW(memory, int16_t, groups * self->longest);
    if (links == NULL)
        return;
    const guide *ahead = posterior->guide;
    self->tables = link_term_tables(links);
    self->reversed = POOL_NEW(memory, sparse_matrix, ahead->link_count);
    self->reversed_entry = POOL_NEW(memory, int *, ahead->link_count);
    for (int l = 0; l < ahead->link_count && !memory->failed; l++)
        self->reversed_entry[l] = reverse_layout(
            &ahead->links[l].matches, posterior->family->sequences[ahead->links[l].b].length,
            &self->reversed[l], memory);
}

static void describe_mover(realign_matches *self, const split_side *movers,
                           const alignment *columns, int row, int group)
{
    const size_t stride = (size_t)self->stride;
    const int16_t *cells = alignment_row(columns, row);
    float *table = self->feature_table + stride * GROUP_FEATURES * group;
    memset(table, 0, sizeof *table * GROUP_FEATURES * stride);
    for (int j = 1; j <= movers->count; j++) {
        const int position = cells[movers->columns[j]];
        if (position == GAP)
            continue;
        const residue_traits *traits = &self->tables->residues[row][position];
        table[traits->base * stride + j] = 1;
        for (int k = 0; k < PROFILE_SIZE; k++)
            table[(BASES + 1 + k) * stride + j] = traits->profile[k];
        self->item_of_position[group * self->longest + position] = (int16_t)j;
    }
}

void realign_matches_prepare(realign_matches *self, const realign_split *split, chain *walker)
{
    const split_side *movers = &split->movers;
    const size_t width = (size_t)self->message_width;
    self->stride = round_up(movers->count + 1 + FLOAT_BLOCK, FLOAT_BLOCK);
    likelihood_column_messages(walker->likelihood, split->keepers.edge, split->keepers.columns + 1,
                               split->keepers.count, self->keeper_messages);
    likelihood_column_messages(walker->likelihood, movers->edge, movers->columns + 1, movers->count,
                               self->mover_messages);
    for (size_t k = 0; k < width; k++) {
        float *row = self->message_table + k * self->stride;
        row[0] = 1;
        for (int j = 0; j < movers->count; j++)
            row[j + 1] = self->mover_messages[j * width + k];
        for (int j = movers->count + 1; j < self->stride; j++)
            row[j] = 1;
    }
    self->group_count = 0;
    for (int l = 0; l < split->link_count; l++) {
        int twin = 0;
        while (split->links[twin].mover != split->links[l].mover)
            twin++;
        self->group_of_link[l] = twin < l ? self->group_of_link[twin] : self->group_count++;
        if (twin == l)
            describe_mover(self, movers, &walker->state.alignment, split->links[l].mover,
                           self->group_of_link[l]);
    }
}

/* Adds the link's share to the features of each keeper item. */
static void add_features(realign_matches *self, const split_side *keepers, const int16_t *cells,
                         const crossing_link *link, int group)
{
    const link_scores *scores = &self->tables->links[link->index];
    const residue_traits *residues = self->tables->residues[link->keeper];
    const size_t width = GROUP_FEATURES * (size_t)self->group_count;
    float *restrict features = self->keeper_features + GROUP_FEATURES * (size_t)group;
    for (int i = 1; i <= keepers->count; i++) {
        features += width;
        const int position = cells[keepers->columns[i]];
        if (position == GAP)
            continue;
        const residue_traits traits = residues[position];
        for (int base = 0; base <= BASES; base++)
            features[base] += scores->bases[traits.base][base];
        for (int k = 0; k < PROFILE_SIZE; k++)
            features[BASES + 1 + k] += scores->profile[k] * traits.profile[k];
    }
}

/* Adds the score of the link's match probabilities to the cells of the band. */
static void add_support(const realign_matches *self, const split_side *keepers,
                        const int16_t *cells, const crossing_link *link, int group,
                        const band_row *rows)
{
    const sparse_matrix *support = &self->tables->links[link->index].support;
    const bool forward = link->keeper < link->mover;
    const sparse_matrix layout = forward ? *support : self->reversed[link->index];
    const int *origin = self->reversed_entry[link->index];
    const int16_t *item_of_position = self->item_of_position + group * self->longest;
    for (int i = 1; i <= keepers->count; i++) {
        const int position = cells[keepers->columns[i]];
        if (position == GAP)
            continue;
        float *plain = rows[i].plain;
        const int first = rows[i].first, width = rows[i].width;
        for (int k = layout.start[position], end = layout.start[position + 1]; k < end; k++) {
            const int cell = item_of_position[layout.column[k]] - first;
            if (cell >= 0 && cell < width)
                plain[cell] += support->value[forward ? k : origin[k]];
        }
    }
}

/* All single numbers are written before any is read as part of a vector, which would stall. */
void realign_matches_emit(realign_matches *self, const realign_split *split, const chain *walker,
                          band_emission shape, const float *row_bias, const band_row *rows)
{
    const split_side *keepers = &split->keepers;
    const size_t width = GROUP_FEATURES * (size_t)self->group_count;
    memset(self->keeper_features, 0, sizeof(float) * width * ((size_t)keepers->count + 1));
    memset(rows[0].plain, 0,
           sizeof(float) *
               (size_t)(rows[keepers->count].plain + rows[keepers->count].width - rows[0].plain));
    for (int l = 0; l < split->link_count; l++) {
        const crossing_link *link = &split->links[l];
        const int16_t *cells = alignment_row(&walker->state.alignment, link->keeper);
        add_features(self, keepers, cells, link, self->group_of_link[l]);
        add_support(self, keepers, cells, link, self->group_of_link[l], rows);
    }
    shape.feature_table = self->feature_table;
    shape.feature_count = (int)width;
    shape.message_table = self->message_table;
    shape.message_count = self->message_width;
    shape.stride = self->stride;
    shape.message_weight = (float)walker->likelihood_weight;
    for (int i = 1; i <= keepers->count; i++) {
        shape.features = self->keeper_features + (size_t)i * width;
        shape.message = self->keeper_messages + (size_t)(i - 1) * self->message_width;
        shape.bias = row_bias[i];
        self->kernels->band_emit(&shape, &rows[i]);
    }
}
