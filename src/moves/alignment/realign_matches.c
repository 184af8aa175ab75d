#include "moves/alignment/realign_matches.h"

#include <string.h>

#include "core/numbers.h"

/* The features of a moved-side residue are its base, one-hot, and its pairing profile. */
enum { GROUP_FEATURES = BASES + 1 + PROFILE_SIZE };

void realign_matches_init(realign_matches *self, const target *posterior, pool *memory)
{
    const size_t items = (size_t)posterior->max_columns + 3 * FLOAT_BLOCK;
    const size_t groups = (size_t)min_int(posterior->family->count, MAX_CROSSING_LINKS);
    self->kernels = sampling_kernels_for(cpu_best_level());
    self->message_width = BASES * posterior->model->substitution.rates;
    self->fixed_messages = POOL_NEW(memory, float, items * self->message_width);
    self->moved_messages = POOL_NEW(memory, float, items * self->message_width);
    self->moved_logs = POOL_NEW(memory, double, items);
    self->message_table = POOL_NEW(memory, float, items * self->message_width);
    self->feature_table = POOL_NEW(memory, float, items *groups *GROUP_FEATURES);
    self->fixed_features = POOL_NEW(memory, float, items *groups *GROUP_FEATURES);
    self->longest = posterior->family->longest;
    self->item_of_position = POOL_NEW(memory, int16_t, groups * self->longest);
    self->tables = posterior->alignment_scores.matches;
}

static void describe_moved_row(realign_matches *self, const split_side *moved_side, int row,
                               int group)
{
    const size_t stride = (size_t)self->stride;
    const int16_t *cells = alignment_row(&moved_side->items, row);
    float *table = self->feature_table + stride * GROUP_FEATURES * group;
    memset(table, 0, sizeof *table * GROUP_FEATURES * stride);
    for (int j = 1; j <= moved_side->count; j++) {
        const int position = cells[j];
        if (position == GAP)
            continue;
        const residue_profile *residue = &self->tables->residues[row][position];
        table[residue->base * stride + j] = 1;
        for (int k = 0; k < PROFILE_SIZE; k++)
            table[(BASES + 1 + k) * stride + j] = residue->profile[k];
        self->item_of_position[group * self->longest + position] = (int16_t)j;
    }
}

void realign_matches_prepare(realign_matches *self, const realign_split *split, markov_chain *chain)
{
    const split_side *moved_side = &split->moved_side;
    const size_t width = (size_t)self->message_width;
    self->stride = round_up(moved_side->count + 1 + FLOAT_BLOCK, FLOAT_BLOCK);
    likelihood_messages(chain->likelihood, split->fixed_side.edge, SITE_COLUMN,
                        split->fixed_side.sites + 1, split->fixed_side.count, self->fixed_messages,
                        NULL);
    likelihood_messages(chain->likelihood, moved_side->edge, SITE_COLUMN, moved_side->sites + 1,
                        moved_side->count, self->moved_messages, self->moved_logs + 1);
    for (size_t k = 0; k < width; k++) {
        float *row = self->message_table + k * self->stride;
        row[0] = 1;
        for (int j = 0; j < moved_side->count; j++)
            row[j + 1] = self->moved_messages[j * width + k];
        for (int j = moved_side->count + 1; j < self->stride; j++)
            row[j] = 1;
    }
    self->group_count = 0;
    for (int l = 0; self->tables != NULL && l < split->link_count; l++) {
        int twin = 0;
        while (split->links[twin].moved != split->links[l].moved)
            twin++;
        self->group_of_link[l] = twin < l ? self->group_of_link[twin] : self->group_count++;
        if (twin == l)
            describe_moved_row(self, moved_side, split->links[l].moved, self->group_of_link[l]);
    }
}

/* Adds the link's share to the features of each fixed-side item. */
static void add_features(realign_matches *self, const split_side *fixed_side, const int16_t *cells,
                         const crossing_link *link, int group)
{
    const match_scores *scores = &self->tables->links[link->index];
    const residue_profile *residues = self->tables->residues[link->fixed];
    const size_t width = GROUP_FEATURES * (size_t)self->group_count;
    float *restrict features = self->fixed_features + GROUP_FEATURES * (size_t)group;
    for (int i = 1; i <= fixed_side->count; i++) {
        features += width;
        const int position = cells[i];
        if (position == GAP)
            continue;
        const residue_profile residue = residues[position];
        for (int base = 0; base <= BASES; base++)
            features[base] += scores->bases[residue.base][base];
        for (int k = 0; k < PROFILE_SIZE; k++)
            features[BASES + 1 + k] += scores->profile[k] * residue.profile[k];
    }
}

/* Adds the score of the link's match probabilities to the cells of the band. */
static void add_support(const realign_matches *self, const split_side *fixed_side,
                        const int16_t *cells, const crossing_link *link, int group,
                        const band_row *rows)
{
    const padded_rows *support =
        &self->tables->links[link->index].support_from[link->fixed > link->moved];
    const int16_t *item_of_position = self->item_of_position + group * self->longest;
    for (int i = 1; i <= fixed_side->count; i++) {
        const padded_row row = support->rows[cells[i]];
        const int8_t *values = support->values + row.start;
        float *plain = rows[i].plain;
        const int first = rows[i].first, width = rows[i].width;
        for (int k = 0; k < row.length; k++) {
            const int cell = item_of_position[row.first + k] - first;
            if (cell >= 0 && cell < width)
                plain[cell] += support->unit * (float)values[k];
        }
    }
}

/* All single numbers are written before any is read as part of a vector, which would stall. */
void realign_matches_emit(realign_matches *self, const realign_split *split,
                          const markov_chain *chain, band_emission shape, const float *row_bias,
                          const band_row *rows)
{
    const split_side *fixed_side = &split->fixed_side;
    const size_t width = GROUP_FEATURES * (size_t)self->group_count;
    memset(self->fixed_features, 0, sizeof(float) * width * ((size_t)fixed_side->count + 1));
    memset(rows[0].plain, 0,
           sizeof(float) * (size_t)(rows[fixed_side->count].plain + rows[fixed_side->count].width -
                                    rows[0].plain));
    for (int l = 0; self->tables != NULL && l < split->link_count; l++) {
        const crossing_link *link = &split->links[l];
        const int16_t *cells = alignment_row(&fixed_side->items, link->fixed);
        add_features(self, fixed_side, cells, link, self->group_of_link[l]);
        add_support(self, fixed_side, cells, link, self->group_of_link[l], rows);
    }
    shape.feature_table = self->feature_table;
    shape.feature_count = (int)width;
    shape.message_table = self->message_table;
    shape.message_count = self->message_width;
    shape.stride = self->stride;
    shape.message_weight = (float)chain->likelihood_weight;
    for (int i = 1; i <= fixed_side->count; i++) {
        shape.features = self->fixed_features + (size_t)i * width;
        shape.message = self->fixed_messages + (size_t)(i - 1) * self->message_width;
        shape.bias = row_bias[i];
        self->kernels->band_emit(&shape, &rows[i]);
    }
}
